import type { MessagePort, ResourceLimits } from "node:worker_threads";
import type { Piscina } from "piscina";
import { Turnstile } from "./turnstile.js";

// A thread costs about 11 MB, so an idle one is given back.
export const IDLE_THREAD_LIFETIME = 30_000;

export interface LaneOptions {
  /** A built module whose default export takes a task and returns its result. */
  readonly module: URL;
  readonly threads: number;
  /** For tasks that await. Default 1. */
  readonly tasksPerThread?: number;
  /** How many tasks may wait for a thread. */
  readonly maxQueue: number;
  /** Each thread's `workerData`. */
  readonly data?: unknown;
  /** For threads that hold something between tasks: they last until `stop`. */
  readonly keepThreads?: boolean;
  readonly resourceLimits?: ResourceLimits;
}

export class LaneFullError extends Error {
  override readonly name = "LaneFullError";
}

/**
 * Threads for one kind of blocking work, so that a flood of one kind cannot delay another.
 * They start on demand, and keep the process alive only while they work.
 */
export class Lane<Task, Result> {
  readonly #options: LaneOptions;
  readonly #turnstile: Turnstile;
  readonly #capacity: number;
  #pool: Promise<Piscina<Task, Result>> | undefined;

  constructor(options: LaneOptions) {
    this.#options = options;
    this.#capacity = options.threads * (options.tasksPerThread ?? 1);
    this.#turnstile = new Turnstile(this.#capacity);
  }

  /** The signal cancels a task that is still waiting. Killing a thread midway would leak what it has opened. */
  async run(
    task: Task,
    { signal, transfer }: { signal?: AbortSignal; transfer?: MessagePort[] } = {},
  ): Promise<Result> {
    const { running, waiting } = this.#turnstile;
    if (running + waiting >= this.#capacity + this.#options.maxQueue) {
      throw new LaneFullError(`${waiting} tasks are waiting for a thread already.`);
    }
    return this.#turnstile.run(
      async () => (await (this.#pool ??= this.#start())).run(task, { transferList: transfer as [] | undefined }),
      signal,
    );
  }

  /** Ends the threads, and fails the tasks on them. A later task starts new ones. */
  async stop(): Promise<void> {
    const pool = this.#pool;
    this.#pool = undefined;
    await (await pool)?.destroy();
  }

  async #start(): Promise<Piscina<Task, Result>> {
    const { Piscina } = await import("piscina");
    const pool = new Piscina<Task, Result>({
      filename: this.#options.module.href,
      workerData: this.#options.data,
      resourceLimits: this.#options.resourceLimits,
      minThreads: this.#options.keepThreads ? this.#options.threads : 0,
      maxThreads: this.#options.threads,
      concurrentTasksPerWorker: this.#options.tasksPerThread ?? 1,
      idleTimeout: IDLE_THREAD_LIFETIME,
      // A descriptor that a thread opens belongs to the caller, and must survive that thread.
      trackUnmanagedFds: false,
      recordTiming: false,
      // The host program's flags, such as --input-type or a loader, may not suit a thread.
      execArgv: [],
    });
    // A thread that dies between tasks fails nobody, and the next task starts another.
    pool.on("error", () => {});
    return pool;
  }
}
