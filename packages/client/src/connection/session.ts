import { setTimeout as delay } from "node:timers/promises";
import { ConnectionError, TemporaryError } from "../errors.js";
import type { Settings } from "../options.js";
import { Connection, type Knowledge } from "./connection.js";
import { ignore, unlessAborted, unlessAbortedFor, within } from "./waiting.js";

const QUIT_WAIT = 2000;
// After this an aborted call fails, while the connection goes on waiting for the replies that it is owed.
const ABORT_WAIT = 1000;

export interface RunOptions {
  readonly signal?: AbortSignal;
  /** Asked after a failure: whether the operation may run again. By default it may. */
  readonly repeatable?: () => boolean;
  /** Grows while the operation gets on. An attempt that got further than any before it resets the back-off. */
  readonly progress?: () => number;
}

const BAD_CERTIFICATE = /CERT|SIGNATURE/;

export function mayPass(error: unknown): boolean {
  if (!(error instanceof ConnectionError)) return error instanceof TemporaryError;
  return !BAD_CERTIFICATE.test((error.cause as NodeJS.ErrnoException | undefined)?.code ?? "");
}

/** Runs operations one at a time on a connection, which it replaces if retries are on. */
export class Session {
  readonly settings: Settings;
  readonly knowledge: Knowledge;
  readonly #ended = new AbortController();
  readonly #siblings = new Set<Session>();
  #leave = ignore;
  #connection: Connection | undefined;
  #tail: Promise<unknown> = Promise.resolve();
  #closing: Promise<void> | undefined;
  /** What a new connection must be told, to go on where the last one was. */
  readonly restore: { directory?: string; clearData?: boolean; clearControl?: boolean } = {};

  constructor(settings: Settings, knowledge: Knowledge = { features: new Map(), failed: new Set() }) {
    this.settings = settings;
    this.knowledge = knowledge;
    this.restore.directory = settings.directory;
  }

  get retries(): boolean {
    return this.settings.retry.attempts > 0;
  }

  get alive(): boolean {
    return this.#connection?.control.alive ?? false;
  }

  /** Another session with the same server, in the same state. Until it is closed, it is destroyed with this one. */
  sibling(): Session {
    const session = new Session(this.settings, this.knowledge);
    Object.assign(session.restore, this.restore);
    this.#siblings.add(session);
    session.#leave = () => void this.#siblings.delete(session);
    if (this.#ended.signal.aborted) session.destroy();
    return session;
  }

  run<T>(operation: (connection: Connection) => Promise<T>, options: RunOptions = {}): Promise<T> {
    if (this.#closing) return Promise.reject(new ConnectionError("The client is closed."));
    const turn = this.#tail;
    const result = unlessAborted(turn, options.signal).then(() => this.#attempt(operation, options));
    this.#tail = result.then(ignore, () => turn);
    return options.signal ? unlessAbortedFor(ABORT_WAIT, result, options.signal) : result;
  }

  /** Connects once, without retrying. */
  async open(signal?: AbortSignal): Promise<Connection> {
    const either = AbortSignal.any([this.#ended.signal, ...(signal ? [signal] : [])]);
    const connection = await Connection.open(this.settings, this.knowledge, either);
    const { directory, clearData, clearControl } = this.restore;
    try {
      if (directory !== undefined) await connection.cd(directory);
      if (clearData) await connection.protectData(false);
      if (clearControl) await connection.control.endTls();
      either.throwIfAborted();
    } catch (error) {
      connection.control.destroy();
      throw error;
    }
    return (this.#connection = connection);
  }

  close(): Promise<void> {
    return (this.#closing ??= this.#tail.then(async () => {
      const control = this.#connection?.control;
      if (control?.alive) await within(control.ask("QUIT"), QUIT_WAIT, "the end").catch(ignore);
      await control?.end();
      this.#leave();
    }));
  }

  destroy(): void {
    this.#closing ??= Promise.resolve();
    this.#ended.abort(new ConnectionError("The client is closed."));
    this.#connection?.destroy(this.#ended.signal.reason);
    for (const sibling of this.#siblings) sibling.destroy();
    this.#leave();
  }

  async #attempt<T>(operation: (connection: Connection) => Promise<T>, options: RunOptions): Promise<T> {
    const { signal, repeatable = () => true, progress = () => 0 } = options;
    const { attempts, delay: firstDelay, maxDelay } = this.settings.retry;
    for (let failures = 0, furthest = progress(); ;) {
      let begun = false;
      try {
        this.#ended.signal.throwIfAborted();
        const kept = this.alive || !this.retries ? this.#connection : undefined;
        const connection = kept ?? (await this.open(signal));
        signal?.throwIfAborted();
        begun = true;
        return await operation(connection);
      } catch (error) {
        if (progress() > furthest) [failures, furthest] = [0, progress()];
        if (failures >= attempts || !mayPass(error) || (begun && !repeatable())) throw error;
        const either = AbortSignal.any([this.#ended.signal, ...(signal ? [signal] : [])]);
        // Varied, so that many clients do not come back in the same moment.
        const wait = Math.min(maxDelay, firstDelay * 2 ** failures++) * (0.75 + Math.random() / 4);
        await delay(wait, undefined, { signal: either }).catch(() => either.throwIfAborted());
      }
    }
  }
}

/** For an operation that must not be sent twice, since the first may have taken effect. */
export const ONCE: RunOptions = { repeatable: () => false };
