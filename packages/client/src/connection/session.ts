import { setMaxListeners } from "node:events";
import { ConnectionError } from "../errors.js";
import type { Settings } from "../options.js";
import { Connection, type Restore } from "./connection.js";
import { noKnowledge, type Knowledge } from "./knowledge.js";
import { retrying, type Operation, type Runner, type RunOptions } from "./runner.js";
import { ignore, unlessAborted, unlessAbortedFor, within } from "./waiting.js";

const QUIT_WAIT = 2000;
// After this an aborted call fails, while the connection goes on waiting for the replies that it is owed.
const ABORT_WAIT = 1000;

const closedError = () => new ConnectionError("The client is closed.");

/** Runs operations one at a time on a connection, which it replaces if retries are on. */
export class Session implements Runner {
  readonly settings: Settings;
  readonly knowledge: Knowledge;
  readonly restore: Restore = {};
  readonly #ended = new AbortController();
  readonly #siblings = new Set<Session>();
  #leave = ignore;
  #connection: Connection | undefined;
  /** Settles after every operation so far. */
  #tail: Promise<unknown> = Promise.resolve();
  /** Settles after every operation that has the connection to itself. */
  #exclusiveTail: Promise<unknown> = Promise.resolve();
  #closing: Promise<void> | undefined;

  constructor(settings: Settings, knowledge = noKnowledge()) {
    this.settings = settings;
    this.knowledge = knowledge;
    this.restore.directory = settings.directory;
    setMaxListeners(0, this.ended);
  }

  get retries(): boolean {
    return this.settings.retry.attempts > 0;
  }

  get alive(): boolean {
    return this.#connection?.control.alive ?? false;
  }

  /** Why its connection is gone. */
  get failure(): Error {
    return this.#connection?.control.failure ?? closedError();
  }

  get closed(): boolean {
    return this.#closing !== undefined || (!this.alive && !this.retries);
  }

  /** Fires when it is destroyed. */
  get ended(): AbortSignal {
    return this.#ended.signal;
  }

  /** Another session with the same server, in the same state. Until it is closed, it is destroyed with this one. */
  sibling(): Session {
    const session = new Session(this.settings, this.knowledge);
    Object.assign(session.restore, this.restore);
    this.#siblings.add(session);
    session.#leave = () => void this.#siblings.delete(session);
    if (this.ended.aborted) session.destroy();
    return session;
  }

  run<T>(operation: Operation<T>, options: RunOptions = {}): Promise<T> {
    const { signal } = options;
    const attempt = async (begin: () => void) => {
      const connection = (this.alive || !this.retries ? this.#connection : undefined) ?? (await this.open(signal));
      signal?.throwIfAborted();
      begin();
      return operation(connection);
    };
    const result = this.#after(this.#tail, signal, () => retrying(attempt, this.settings.retry, options, this.ended));
    this.#exclusiveTail = this.#tail;
    return result;
  }

  /** Runs an operation once, beside others that were given in this way. */
  share<T>(operation: Operation<T>, signal: AbortSignal | undefined): Promise<T> {
    return this.#after(this.#exclusiveTail, signal, async () => {
      this.ended.throwIfAborted();
      if (!this.#connection) throw closedError();
      return operation(this.#connection);
    });
  }

  /** Connects, and tries again this often. */
  async open(signal: AbortSignal | undefined, attempts = 0): Promise<Connection> {
    const either = AbortSignal.any([this.ended, ...(signal ? [signal] : [])]);
    const connect = () => Connection.open(this.settings, this.knowledge, this.restore, either);
    return (this.#connection = await retrying(connect, { ...this.settings.retry, attempts }, {}, either));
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
    this.#ended.abort(closedError());
    this.#connection?.destroy(this.ended.reason);
    for (const sibling of this.#siblings) sibling.destroy();
    this.#leave();
  }

  #after<T>(turn: Promise<unknown>, signal: AbortSignal | undefined, work: () => Promise<T>): Promise<T> {
    if (this.#closing) return Promise.reject(closedError());
    const result = unlessAborted(turn, signal).then(work);
    const before = this.#tail;
    const follow = () => before;
    this.#tail = result.then(follow, follow);
    return signal ? unlessAbortedFor(ABORT_WAIT, result, signal) : result;
  }
}
