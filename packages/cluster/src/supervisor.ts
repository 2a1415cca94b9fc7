import type { Logger, SharedState } from "@hawser/server";
import type { Address, Assignment } from "./messages.js";
import { WorkerProcess } from "./worker-process.js";

const FIRST_BACK_OFF = 100;
const MAX_BACK_OFF = 10_000;
// A worker that has lived this long was not failing at start, so it is replaced at once.
const HEALTHY_AGE = 10_000;

/** Keeps a number of workers running. */
export class Supervisor {
  readonly #state: SharedState;
  readonly #logger: Logger | undefined;
  readonly #workers = new Set<WorkerProcess>();
  readonly #restarts = new Set<NodeJS.Timeout>();
  #assignment: Assignment;
  #addresses: readonly Address[] | undefined;
  #closing = false;

  constructor(assignment: Assignment, state: SharedState, logger: Logger | undefined) {
    this.#assignment = assignment;
    this.#state = state;
    this.#logger = logger;
  }

  /** Resolves once every worker listens. If one cannot, none is left running. */
  async start(count: number): Promise<readonly Address[]> {
    try {
      const [addresses = []] = await Promise.all(Array.from({ length: count }, () => this.#fork(0).listening));
      return (this.#addresses = addresses);
    } catch (error) {
      await this.close(0);
      throw error;
    }
  }

  async update(data: unknown): Promise<void> {
    this.#assignment = { ...this.#assignment, data };
    await Promise.all([...this.#workers].map((worker) => worker.update(data)));
  }

  async close(drain: number): Promise<void> {
    this.#closing = true;
    this.#restarts.forEach(clearTimeout);
    await Promise.all([...this.#workers].map((worker) => worker.close(drain)));
  }

  #fork(backOff: number): WorkerProcess {
    const worker = new WorkerProcess(this.#assignment, this.#state);
    const born = Date.now();
    this.#workers.add(worker);
    void worker.exited.then((cause) => {
      this.#workers.delete(worker);
      if (this.#closing) return;
      const wait = Date.now() - born >= HEALTHY_AGE ? 0 : Math.min(MAX_BACK_OFF, backOff * 2 || FIRST_BACK_OFF);
      this.#logger?.error({ worker: worker.pid, cause, wait }, "A worker ended and will be replaced");
      const timer = setTimeout(() => {
        this.#restarts.delete(timer);
        this.#replace(wait);
      }, wait);
      this.#restarts.add(timer);
    });
    return worker;
  }

  #replace(backOff: number): void {
    // node:cluster shares a socket among workers that ask for the same port, and closes it with the last of them.
    // From then on, port 0 would be a different one.
    if (this.#workers.size === 0) {
      const listen = this.#assignment.listen.map((options, at) => ({
        ...options,
        port: this.#addresses?.[at]?.port ?? options.port,
      }));
      this.#assignment = { ...this.#assignment, listen };
    }
    const worker = this.#fork(backOff);
    worker.listening.then(
      () => this.#logger?.info({ worker: worker.pid }, "A new worker is listening"),
      (error: unknown) => this.#closing || this.#logger?.error({ err: error }, "A new worker could not start"),
    );
  }
}
