import { checkThreads, IDLE_THREAD_LIFETIME, Lane, LaneFullError } from "./lane.js";
import { checkOptions, type ThreadedOptions } from "./user-module.js";

const MAX_QUEUE = 10_000;
// Spent chunks are freed only by a collection, and a small young generation makes those frequent.
const LIMITS = { maxYoungGenerationSizeMb: 1 };

interface Thread<Task, Result> {
  readonly lane: Lane<Task, Result>;
  busy: boolean;
  visits: number;
  idle?: NodeJS.Timeout;
}

/** Set once the first task of a visit has started. */
interface Affinity<Task, Result> {
  thread?: Thread<Task, Result>;
}

interface Call<Task, Result> {
  readonly task: Task;
  readonly affinity: Affinity<Task, Result> | undefined;
  readonly last: boolean;
  readonly resolve: (result: Result) => void;
  readonly reject: (error: unknown) => void;
}

/** Tasks that all run on one thread, because it holds something open for them. */
export interface Visit<Task, Result> {
  run(task: Task): Promise<Result>;
  /** Runs the task that cleans up, even after its caller has timed out. Not if no other task ever started. */
  end(task: Task): Promise<Result | undefined>;
}

/** Threads that each hold an instance of a user's module, and run one task at a time. */
export class ModuleThreads<Task, Result> {
  readonly #threads: readonly Thread<Task, Result>[];
  readonly #queue = new Set<Call<Task, Result>>();
  readonly #timeout: number;
  #closed = false;

  /** `runner` is the built module that takes the tasks. It gets the user's from `userModule`. */
  constructor(runner: URL, module: URL | string, options: ThreadedOptions) {
    const { threads, timeout, data } = checkOptions(module, options);
    checkThreads("A threaded module");
    this.#timeout = timeout;
    this.#threads = Array.from({ length: threads }, () => ({
      lane: new Lane<Task, Result>({
        module: runner,
        threads: 1,
        maxQueue: 0,
        data,
        keepThreads: true,
        resourceLimits: LIMITS,
      }),
      busy: false,
      visits: 0,
    }));
  }

  run(task: Task): Promise<Result> {
    return this.#submit(task, undefined, false);
  }

  visit(): Visit<Task, Result> {
    const affinity: Affinity<Task, Result> = {};
    let ended = false;
    return {
      run: async (task) => {
        if (ended) throw new Error("It has been closed already.");
        return this.#submit(task, affinity, false);
      },
      end: async (task) => {
        if (ended) return undefined;
        ended = true;
        return affinity.thread && !this.#closed ? this.#submit(task, affinity, true) : undefined;
      },
    };
  }

  /** Ends the threads, and fails whatever they have not finished. */
  async close(): Promise<void> {
    this.#closed = true;
    for (const call of this.#queue) call.reject(new Error("The module's threads have been closed."));
    this.#queue.clear();
    for (const { idle } of this.#threads) clearTimeout(idle);
    await Promise.all(this.#threads.map(({ lane }) => lane.stop()));
  }

  async #submit(task: Task, affinity: Affinity<Task, Result> | undefined, last: boolean): Promise<Result> {
    if (this.#closed) throw new Error("The module's threads have been closed.");
    if (!affinity?.thread && this.#queue.size >= MAX_QUEUE) {
      throw new LaneFullError(`${MAX_QUEUE} calls are waiting for a thread already.`);
    }
    let timer: NodeJS.Timeout | undefined;
    return new Promise<Result>((resolve, reject) => {
      const call = { task, affinity, last, resolve, reject };
      // A thread is not killed for being late, since it may hold others' transfers.
      timer = setTimeout(() => {
        if (!last) this.#queue.delete(call);
        reject(new Error(`The module did not answer within ${this.#timeout} ms.`));
      }, this.#timeout);
      const thread = affinity?.thread ?? this.#freeThread();
      if (thread && !thread.busy) void this.#work(thread, call);
      else this.#queue.add(call);
    }).finally(() => clearTimeout(timer));
  }

  /** Visits are spread, since they cannot move later. Among equals the first wins, so that few threads start. */
  #freeThread(): Thread<Task, Result> | undefined {
    return this.#threads.filter(({ busy }) => !busy).sort((a, b) => a.visits - b.visits)[0];
  }

  async #work(thread: Thread<Task, Result>, first: Call<Task, Result>): Promise<void> {
    thread.busy = true;
    clearTimeout(thread.idle);
    for (let call: Call<Task, Result> | undefined = first; call; call = this.#takeFor(thread)) {
      if (call.affinity && !call.affinity.thread) {
        call.affinity.thread = thread;
        thread.visits++;
      }
      await thread.lane.run(call.task).then(call.resolve, call.reject);
      if (call.last) thread.visits--;
    }
    thread.busy = false;
    if (thread.visits > 0 || this.#closed) return;
    thread.idle = setTimeout(() => void thread.lane.stop(), IDLE_THREAD_LIFETIME).unref();
  }

  #takeFor(thread: Thread<Task, Result>): Call<Task, Result> | undefined {
    for (const call of this.#queue) {
      if ((call.affinity?.thread ?? thread) !== thread) continue;
      this.#queue.delete(call);
      return call;
    }
    return undefined;
  }
}
