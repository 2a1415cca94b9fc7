import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import type { MessagePort, ResourceLimits } from "node:worker_threads";
import type { Piscina } from "piscina";
import { Semaphore } from "./semaphore.js";

// A thread costs about 11 MB, so an idle one is given back.
export const IDLE_THREAD_LIFETIME = 30_000;

// Loaded on first use, when descriptors may be short. A failed `import` or search would stay failed for good.
const require = createRequire(import.meta.url);
// In a user's bundle, this file is missing, and so are the threads' modules.
const PISCINA = existsSync(new URL(import.meta.url)) ? require.resolve("piscina") : undefined;

function piscinaPath(feature: string): string {
  if (PISCINA) return PISCINA;
  throw new Error(
    `${feature} cannot run from a bundle: its threads load files of the @hawser packages. ` +
      'Leave those out of the bundle (esbuild: "--external:@hawser/*") and install them beside it.',
  );
}

/** Throws if this package has been bundled. Call it where a feature is set up, so that no client meets the failure. */
export function checkThreads(feature: string): void {
  piscinaPath(feature);
}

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

/** No thread could be started, so the task has not run. */
export class NoThreadError extends Error {
  override readonly name = "NoThreadError";
}

/**
 * Threads for one kind of blocking work, so that a flood of one kind cannot delay another.
 * They start on demand, and keep the process alive only while they work.
 */
export class Lane<Task, Result> {
  readonly #options: LaneOptions;
  readonly #semaphore: Semaphore;
  readonly #capacity: number;
  readonly #stranded = new WeakSet<Piscina<Task, Result>>();
  #pool: Piscina<Task, Result> | undefined;

  constructor(options: LaneOptions) {
    this.#options = options;
    this.#capacity = options.threads * (options.tasksPerThread ?? 1);
    this.#semaphore = new Semaphore(this.#capacity);
  }

  /** The signal cancels a task that is still waiting. Killing a thread midway would leak what it has opened. */
  async run(
    task: Task,
    { signal, transfer }: { signal?: AbortSignal; transfer?: MessagePort[] } = {},
  ): Promise<Result> {
    const { running, waiting } = this.#semaphore;
    if (running + waiting >= this.#capacity + this.#options.maxQueue) {
      throw new LaneFullError(`${waiting} tasks are waiting for a thread already.`);
    }
    return this.#semaphore.run(() => this.#post(task, transfer), signal);
  }

  /** Ends the threads, and fails the tasks on them. A later task starts new ones. */
  async stop(): Promise<void> {
    const pool = this.#pool;
    this.#pool = undefined;
    await pool?.destroy();
  }

  async #post(task: Task, transfer: MessagePort[] | undefined): Promise<Result> {
    const pool = (this.#pool ??= this.#start());
    try {
      return await pool.run(task, { transferList: transfer as [] | undefined });
    } catch (error) {
      throw this.#stranded.has(pool) ? new NoThreadError("No thread could be started.") : error;
    }
  }

  #start(): Piscina<Task, Result> {
    const { Piscina } = require(piscinaPath("This part of Hawser")) as typeof import("piscina");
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
    // Where the last thread could not start, piscina would leave the tasks in its queue for ever.
    pool.on("workerDestroy", () =>
      queueMicrotask(() => {
        if (this.#pool !== pool || pool.threads.length > 0 || pool.queueSize === 0) return;
        this.#stranded.add(pool);
        this.stop().catch(() => {});
      }),
    );
    return pool;
  }
}
