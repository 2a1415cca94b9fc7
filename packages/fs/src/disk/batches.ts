// Waking a thread costs more than most disk operations do, so those of one root that come together travel together.
import type { SystemIdentity } from "@hawser/native";
import { isThreadStarting, runOnPool } from "./disk-threads.js";
import type { DiskResult, DiskTask } from "./task.js";

// A batch that takes longer has met a slow disk, where operations do better side by side.
const LONGEST_WAIT = 25;
const LARGEST_BATCH = 32;
const GATHERING_TIME = 2;

/** Where, and as whom, tasks run. */
export interface TaskScope {
  readonly root: string;
  readonly identity: SystemIdentity | undefined;
  readonly followsLinks: boolean;
  /** Whose share of the threads it uses. */
  readonly owner: string;
  /** Equal for scopes whose tasks may travel together. */
  readonly key: unknown;
}

export interface PendingTask extends DiskTask {
  readonly timeout: number;
  settle(result: DiskResult): void;
  /** It has not run, or its thread has died. */
  fail(error: unknown): void;
}

/** Resolves when the tasks are settled. Until then it holds the identity, whose Windows token closes when collected. */
export function send(scope: TaskScope, pending: readonly PendingTask[], isJson: boolean): Promise<void> {
  const { root, identity, followsLinks, owner } = scope;
  const timeout = pending.reduce((least, task) => Math.min(least, task.timeout), Infinity);
  const tasks = pending.map(({ operation, args, bytes }) => ({ operation, args, bytes }));
  return runOnPool(
    owner,
    timeout,
    { root, identity, followsLinks, tasks },
    isJson && !(identity && "token" in identity),
  ).then(
    (results) => results.forEach((result, at) => pending[at]?.settle(result)),
    (error: unknown) => pending.forEach((task) => task.fail(error)),
  );
}

const queues = new Map<unknown, BatchQueue>();

/** The tasks of one scope that wait for the batch in front of them. */
class BatchQueue {
  readonly #scope: TaskScope;
  readonly #waiting: PendingTask[] = [];
  readonly #watch = setInterval(() => this.#check(), LONGEST_WAIT / 2);
  #state: "idle" | "gathering" | "sent" | "slow" = "idle";
  #quietChecks = 0;
  #gatheringSince = 0;
  #gathered = 0;

  constructor(scope: TaskScope) {
    this.#scope = scope;
  }

  add(task: PendingTask): void {
    if (this.#state === "slow") return void send(this.#scope, [task], true);
    this.#waiting.push(task);
    if (this.#state === "idle") this.#sendSoon();
  }

  #sendSoon(): void {
    this.#state = "gathering";
    this.#gathered = 0;
    this.#gatheringSince = performance.now();
    setImmediate(this.#gather);
  }

  // For as long as each turn of the event loop brings more.
  readonly #gather = () => {
    const count = this.#waiting.length;
    const grows = count > this.#gathered && count < LARGEST_BATCH;
    this.#gathered = count;
    if (grows && performance.now() < this.#gatheringSince + GATHERING_TIME) return void setImmediate(this.#gather);
    this.#state = "sent";
    this.#quietChecks = 0;
    void send(this.#scope, this.#waiting.splice(0, LARGEST_BATCH), true).then(this.#onAnswer);
  };

  readonly #onAnswer = () => {
    this.#state = "idle";
    if (this.#waiting.length > 0) this.#sendSoon();
  };

  #check(): void {
    if (++this.#quietChecks <= 2) return;
    if (this.#state === "idle") {
      clearInterval(this.#watch);
      queues.delete(this.#scope.key);
    } else if (this.#state === "sent" && !isThreadStarting()) {
      this.#state = "slow";
      for (const alone of this.#waiting.splice(0)) void send(this.#scope, [alone], true);
    }
  }
}

/** For tasks whose arguments and results are bytes or survive JSON. */
export function sendInBatch(scope: TaskScope, task: PendingTask): void {
  let queue = queues.get(scope.key);
  if (!queue) queues.set(scope.key, (queue = new BatchQueue(scope)));
  queue.add(task);
}
