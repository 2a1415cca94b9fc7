import { countedWait } from "./waiting.js";

const TICK = 100;
// While other jobs finish, a slow one more likely waits for a processor, and more threads would not help.
const STUCK_ANYWAY = 2000;

export interface SharesOptions {
  /** Jobs that run at once, not counting stuck ones. */
  readonly usual: number;
  /** Jobs that run at once, counting stuck ones. */
  readonly most: number;
  /** Jobs of one owner, stuck or not. */
  readonly perOwner: number;
  /** Milliseconds after which a job is taken to be stuck. */
  readonly stuckAfter: number;
}

export class StalledError extends Error {
  override readonly name = "StalledError";
}

interface Waiter {
  readonly since: number;
  readonly patience: number;
  readonly enter: (job: Job) => void;
  readonly leave: (error: Error) => void;
}

interface Owner {
  readonly name: string;
  readonly waiters: Set<Waiter>;
  running: number;
  stuck: number;
  lastFinish: number;
}

interface Job {
  readonly owner: Owner;
  readonly since: number;
  stuck: boolean;
}

/** Divides threads among owners whose jobs may never return, so that those who hang leave room for the rest. */
export class Shares {
  readonly #options: SharesOptions;
  readonly #owners = new Map<string, Owner>();
  /** Owners with waiters, in the order of their turns. */
  readonly #queue = new Set<Owner>();
  readonly #jobs = new Set<Job>();
  #stuck = 0;
  #finishedSinceTick = false;
  #watch: NodeJS.Timeout | undefined;

  constructor(options: SharesOptions) {
    this.#options = options;
  }

  /** Whether stuck jobs hold every slot that this owner could have. */
  isBlocked(name: string): boolean {
    return this.#stuck >= this.#options.most || (this.#owners.get(name)?.stuck ?? 0) >= this.#options.perOwner;
  }

  /** Fails with `StalledError`, unstarted, after a wait of `patience` ms in which no job of its owner finished. */
  async run<T>(name: string, patience: number, work: () => Promise<T>): Promise<T> {
    let owner = this.#owners.get(name);
    if (!owner) this.#owners.set(name, (owner = { name, waiters: new Set(), running: 0, stuck: 0, lastFinish: 0 }));
    this.#watch ??= setInterval(() => this.#tick(), TICK).unref();
    const job = this.#hasRoom(owner) ? this.#start(owner) : await countedWait(this.#turn(owner, patience));
    try {
      return await work();
    } finally {
      this.#finish(job);
    }
  }

  #hasRoom({ running, stuck }: Owner): boolean {
    const { usual, most, perOwner } = this.#options;
    // An owner that hangs already would most likely lose a further thread too, so it gets no spare one.
    const limit = stuck > 0 ? Math.min(most, 2 * usual) : most;
    return running < perOwner && this.#jobs.size - this.#stuck < usual && this.#jobs.size < limit;
  }

  #turn(owner: Owner, patience: number): Promise<Job> {
    this.#queue.add(owner);
    return new Promise((enter, leave) => owner.waiters.add({ since: performance.now(), patience, enter, leave }));
  }

  #start(owner: Owner): Job {
    const job = { owner, since: performance.now(), stuck: false };
    owner.running++;
    this.#jobs.add(job);
    return job;
  }

  #finish(job: Job): void {
    const { owner } = job;
    this.#jobs.delete(job);
    owner.running--;
    if (job.stuck) {
      owner.stuck--;
      this.#stuck--;
    }
    owner.lastFinish = performance.now();
    this.#finishedSinceTick = true;
    this.#admit();
    this.#forgetIfIdle(owner);
  }

  #admit(): void {
    for (const owner of this.#queue) {
      if (this.#jobs.size - this.#stuck >= this.#options.usual) return;
      const [waiter] = owner.waiters;
      if (!waiter || !this.#hasRoom(owner)) continue;
      owner.waiters.delete(waiter);
      this.#queue.delete(owner);
      // To the back, where this loop meets it again.
      if (owner.waiters.size > 0) this.#queue.add(owner);
      waiter.enter(this.#start(owner));
    }
  }

  #tick(): void {
    const now = performance.now();
    const age = this.#finishedSinceTick ? STUCK_ANYWAY : this.#options.stuckAfter;
    this.#finishedSinceTick = false;
    for (const job of this.#jobs) {
      if (job.stuck || now - job.since < age) continue;
      job.stuck = true;
      job.owner.stuck++;
      this.#stuck++;
    }
    this.#admit();
    for (const owner of this.#queue) this.#expire(owner, now);
    if (this.#owners.size > 0) return;
    clearInterval(this.#watch);
    this.#watch = undefined;
  }

  #expire(owner: Owner, now: number): void {
    for (const waiter of owner.waiters) {
      if (now - Math.max(waiter.since, owner.lastFinish) < waiter.patience) continue;
      owner.waiters.delete(waiter);
      waiter.leave(new StalledError(`Waited ${waiter.patience} ms behind calls that do not return.`));
    }
    this.#forgetIfIdle(owner);
  }

  #forgetIfIdle(owner: Owner): void {
    if (owner.waiters.size > 0) return;
    this.#queue.delete(owner);
    if (owner.running === 0) this.#owners.delete(owner.name);
  }
}
