import { setMaxListeners } from "node:events";
import { OutOfStepError } from "../errors.js";
import type { Settings } from "../options.js";
import type { Knowledge } from "./knowledge.js";
import { mayPass, retrying, type Operation, type Runner, type RunOptions } from "./runner.js";
import type { Session } from "./session.js";
import { ignore } from "./waiting.js";

type Need = NonNullable<RunOptions["needs"]>;

// With a transfer waiting behind the running one, its port is asked for ahead.
const AT_ONCE: Readonly<Record<Need, number>> = { commands: 16, "brief transfer": 2, "whole connection": 1 };
// A lost connection is not replaced at once, since on some servers each login ends the others.
const REGROW_AFTER = 30_000;

interface Member {
  readonly session: Session;
  readonly running: Record<Need, number>;
}

interface Waiter {
  readonly need: Need;
  resolve(member: Member): void;
  reject(error: unknown): void;
}

const loadOf = ({ running }: Member) =>
  running.commands + AT_ONCE.commands * (running["brief transfer"] + running["whole connection"]);

const hasRoom = (member: Member, need: Need) =>
  need === "whole connection"
    ? loadOf(member) === 0
    : member.running["whole connection"] === 0 && member.running[need] < AT_ONCE[need];

/** Runs operations on up to `size` connections, several at a time on each. It opens them when there is work for them. */
export class Pool implements Runner {
  readonly settings: Settings;
  readonly knowledge: Knowledge;
  readonly #first: Session;
  readonly #size: number;
  readonly #overlaps: boolean;
  readonly #stop = new AbortController();
  readonly #members = new Set<Member>();
  readonly #opening = new Set<Promise<void>>();
  readonly #commands: Waiter[] = [];
  readonly #transfers: Waiter[] = [];
  readonly #failure = new AbortController();
  #limit: number;
  #limitedAt = 0;
  #lastLoss: unknown;

  /** Operations overlap only if all their paths are absolute, since a listing changes the directory. */
  constructor(first: Session, size: number, overlaps: boolean) {
    this.settings = first.settings;
    this.knowledge = first.knowledge;
    this.#first = first;
    this.#size = this.#limit = size;
    this.#overlaps = overlaps;
    this.#join(first);
    setMaxListeners(0, this.#failure.signal);
    first.ended.addEventListener("abort", () => this.#fail(first.ended.reason), { signal: this.#stop.signal });
  }

  /** Fires when no connection is left, and none can be made. */
  get failed(): AbortSignal {
    return this.#failure.signal;
  }

  run<T>(operation: Operation<T>, options: RunOptions = {}): Promise<T> {
    const { signal, repeatable = () => true } = options;
    let need = this.#overlaps ? (options.needs ?? "commands") : "whole connection";
    let moves = this.#size + 2;
    const attempt = async (begin: () => void): Promise<T> => {
      const held = need;
      const member = await this.#lease(held, signal);
      try {
        begin();
        return await member.session.share(operation, signal);
      } catch (error) {
        if (member.session.alive || !mayPass(error)) throw error;
        this.#drop(member, error);
        const goesOn = error instanceof OutOfStepError || this.#members.size + this.#opening.size > 0;
        // Alone from now on, so that an operation that breaks its connection takes no others with it.
        if (!goesOn) need = "whole connection";
        if (!goesOn || moves-- <= 0 || !repeatable()) throw error;
      } finally {
        member.running[held]--;
        this.#assign();
      }
      return attempt(begin);
    };
    return retrying(attempt, this.settings.retry, options, this.failed);
  }

  /** Leaves the first session as it was given. */
  async close(): Promise<void> {
    this.#stop.abort();
    await Promise.all(this.#opening);
    const first = this.#first;
    const others = [...this.#members].filter(({ session }) => session !== first);
    const replaced = others.some(({ session }) => session.alive) && !first.alive && !first.retries;
    await Promise.all(others.map(({ session }) => session.close()));
    if (replaced) await first.open(undefined).catch(ignore);
  }

  #join(session: Session): void {
    this.#members.add({ session, running: { commands: 0, "brief transfer": 0, "whole connection": 0 } });
  }

  #lease(need: Need, signal: AbortSignal | undefined): Promise<Member> {
    const queue = need === "commands" ? this.#commands : this.#transfers;
    let cancel = ignore;
    return new Promise<Member>((resolve, reject) => {
      signal?.throwIfAborted();
      this.failed.throwIfAborted();
      const waiter = { need, resolve, reject };
      cancel = () => queue.includes(waiter) && queue.splice(queue.indexOf(waiter), 1)[0]?.reject(signal?.reason);
      signal?.addEventListener("abort", cancel);
      queue.push(waiter);
      this.#assign();
    }).finally(() => signal?.removeEventListener("abort", cancel));
  }

  #assign(): void {
    for (const member of this.#members) if (!member.session.alive) this.#drop(member, member.session.failure);
    let crowded = 0;
    for (const queue of [this.#commands, this.#transfers]) {
      for (let waiter = queue[0]; waiter; waiter = queue[0]) {
        const { need } = waiter;
        const [member] = [...this.#members].filter((one) => hasRoom(one, need)).sort((a, b) => loadOf(a) - loadOf(b));
        if (!member) break;
        if (need !== "commands" && member.running["brief transfer"] > 0) crowded++;
        member.running[need]++;
        queue.shift()?.resolve(member);
      }
    }
    this.#grow(crowded + this.#transfers.length + Math.min(1, this.#commands.length));
  }

  #grow(wanted: number): void {
    if (this.#stop.signal.aborted || this.failed.aborted) return;
    if (this.#limit < this.#size && performance.now() - this.#limitedAt > REGROW_AFTER) this.#limitTo(this.#limit + 1);
    const connections = () => this.#members.size + this.#opening.size;
    if (connections() === 0 && !this.#first.retries && !(this.#lastLoss instanceof OutOfStepError)) {
      return this.#fail(this.#lastLoss);
    }
    while (connections() < this.#limit && this.#opening.size < wanted) {
      const opening: Promise<void> = this.#open(connections() === 0).then(() => {
        this.#opening.delete(opening);
        this.#assign();
      });
      this.#opening.add(opening);
    }
  }

  async #open(isOnlyOne: boolean): Promise<void> {
    const session = this.#first.sibling();
    try {
      await session.open(this.#stop.signal, isOnlyOne ? this.settings.retry.attempts : 0);
      this.#join(session);
    } catch (error) {
      session.destroy();
      // Otherwise the server allows no more, and the others do the work.
      if (isOnlyOne) this.#fail(error);
      else this.#limitTo(this.#limit - 1);
    }
  }

  #drop(member: Member, error: unknown): void {
    if (!this.#members.delete(member)) return;
    this.#lastLoss = error;
    if (member.session !== this.#first) void member.session.close();
    if (!(error instanceof OutOfStepError)) this.#limitTo(this.#limit - 1);
  }

  #limitTo(limit: number): void {
    this.#limit = Math.max(1, limit);
    this.#limitedAt = performance.now();
  }

  #fail(error: unknown): void {
    this.#failure.abort(error);
    for (const waiter of [...this.#commands.splice(0), ...this.#transfers.splice(0)]) waiter.reject(error);
  }
}
