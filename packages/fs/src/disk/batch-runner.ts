import { Lane } from "@hawser/pool";
import { SharedBatch } from "./shared-batch.js";
import type { DiskResult, DiskTask } from "./task.js";

export interface PendingTask extends DiskTask {
  /** Whose tasks are kept apart if this one is slow. */
  readonly owner: string;
  /** It moves bulk data, so no other waits behind it on its thread. */
  readonly isLong: boolean;
  /** How long it may wait behind tasks that hang. */
  readonly timeout: number;
  readonly since: number;
  settle(result: DiskResult): void;
  fail(cause: unknown, hasBegun: boolean): void;
}

/** One pool task that serves batches. It has an `outcome` if it broke off in the middle of one. */
interface Service {
  outcome?: { result: DiskResult } | { error: unknown };
}

/** The event loop's side of one piscina thread, which runs one batch at a time. */
export class BatchRunner {
  readonly #lane: Lane<SharedArrayBuffer, DiskResult | undefined>;
  readonly #batch = new SharedBatch();
  #service: Service = {};
  #tasks: PendingTask[] = [];
  #settled = 0;
  #isWithdrawn = false;

  constructor(isKept: boolean) {
    // The built file, whether this module runs from src or from dist.
    const module = new URL("../../dist/disk/thread.js", import.meta.url);
    // A service may queue behind one that is just ending.
    this.#lane = new Lane({ module, threads: 1, maxQueue: 1, keepThreads: isKept });
  }

  /** The task that is running, or next. Those before it are settled by asking. */
  get current(): PendingTask | undefined {
    for (const finished = this.#batch.finished; this.#settled < finished;) {
      this.#tasks[this.#settled++]?.settle(this.#batch.takeResult());
    }
    return this.#tasks[this.#settled];
  }

  /** Takes back the tasks that have not begun. */
  withdraw(): PendingTask[] {
    if (this.#isWithdrawn) return [];
    this.#isWithdrawn = true;
    return this.#tasks.splice(this.#batch.withdraw());
  }

  /** Runs as many of the tasks as fit. Resolves to those that it has not run, and why if the thread failed. */
  async run(tasks: PendingTask[]): Promise<{ left: PendingTask[]; error?: unknown }> {
    const batch = this.#batch;
    const count = batch.put(tasks);
    if (count === 0 && tasks.length > 0) {
      tasks.shift()?.fail(new RangeError("The task is too large."), false);
      return { left: tasks };
    }
    [this.#tasks, this.#settled, this.#isWithdrawn] = [tasks.splice(0, count), 0, false];
    if (!batch.ask()) this.#serve();
    while (!batch.answered) await batch.whenAnswered();
    const left = [...this.withdraw(), ...tasks];
    const [last, { outcome }] = [this.current, this.#service];
    if (outcome && "result" in outcome) last?.settle(outcome.result);
    else last?.fail(outcome?.error, true);
    this.#tasks = [];
    this.#settled = batch.finished;
    return { left, error: outcome && "error" in outcome ? outcome.error : undefined };
  }

  #serve(): void {
    const service: Service = (this.#service = {});
    const breakOff = (outcome: Service["outcome"]) => {
      service.outcome = outcome;
      if (this.#service === service) this.#batch.close();
    };
    this.#lane.run(this.#batch.memory).then(
      (result) => result && breakOff({ result }),
      (error: unknown) => breakOff({ error }),
    );
  }
}
