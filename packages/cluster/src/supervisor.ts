import { setTimeout as sleep } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import type { Logger } from "@hawser/server";
import { isAhead } from "./balance.js";
import { ORPHAN_LIFETIME, type Address, type Assignment } from "./messages.js";
import { WorkerProcess, type WorkerOptions } from "./worker-process.js";

const FIRST_BACK_OFF = 100;
const MAX_BACK_OFF = 10_000;
// A worker that has lived this long was not failing at start, so it is replaced at once.
const HEALTHY_AGE = 10_000;
const FIRST_WORKER_TRIES = 3;
const REPLACED = "A worker ended and will be replaced";

const portsOf = (addresses: readonly Address[]) => addresses.map(({ port }) => port);

/** Keeps a number of workers running. */
export class Supervisor {
  readonly #workerOptions: WorkerOptions;
  readonly #logger: Logger | undefined;
  /** Those that are replaced if they end. */
  readonly #serving = new Set<WorkerProcess>();
  readonly #restarts = new Set<NodeJS.Timeout>();
  #assignment: Assignment;
  /** As they were asked for, where the assignment may have a port in place of 0. */
  #listeners: Assignment["listen"];
  #count: number;
  #reloads: Promise<unknown> = Promise.resolve();
  #closing = false;
  /** Also those that are retiring, or starting for a reload. */
  readonly workers = new Set<WorkerProcess>();
  addresses: readonly Address[] = [];

  constructor(assignment: Assignment, count: number, workerOptions: WorkerOptions, logger: Logger | undefined) {
    this.#assignment = assignment;
    this.#listeners = assignment.listen;
    this.#count = count;
    this.#workerOptions = workerOptions;
    this.#logger = logger;
  }

  /** Rejects if the first worker cannot listen. From then on clients are served, so a worker that fails is replaced. */
  async start(): Promise<void> {
    try {
      // Alone, the first serves sooner than if they all competed for the CPUs.
      this.#serving.add(await this.#tryOut(this.#assignment));
    } catch (error) {
      await this.close(0);
      throw error;
    }
    await Promise.all(Array.from({ length: this.#count - 1 }, () => this.#enlist(0)));
  }

  async update(data: unknown): Promise<void> {
    this.#assignment = { ...this.#assignment, data };
    await Promise.all([...this.workers].map((worker) => worker.update(data)));
  }

  reload(changes: Partial<Assignment>, count: number | undefined, patience: number): Promise<void> {
    const reload = this.#reloads.then(() => this.#replaceAll(changes, count ?? this.#count, patience));
    this.#reloads = reload.catch(() => {});
    return reload;
  }

  async close(drain: number): Promise<void> {
    this.#closing = true;
    this.#restarts.forEach(clearTimeout);
    await Promise.all([...this.workers].map((worker) => worker.close(drain)));
  }

  async #replaceAll(
    { data = this.#assignment.data, listen = this.#listeners, env = this.#assignment.env }: Partial<Assignment>,
    count: number,
    patience: number,
  ) {
    if (this.#closing) throw new Error("The cluster is closed.");
    const unchanged = isDeepStrictEqual(listen, this.#listeners);
    const next = { ...this.#assignment, data, env, listen: unchanged ? this.#assignment.listen : listen };
    // The first new worker is the trial: if it cannot start, nothing has changed.
    const trial = await this.#tryOut(next);
    const old = [...this.#serving];
    this.#restarts.forEach(clearTimeout);
    this.#restarts.clear();
    this.#serving.clear();
    this.#serving.add(trial);
    [this.#assignment, this.#listeners, this.#count] = [next, listen, count];
    void this.update(data);
    for (let started = 1; started < count && !this.#closing; started++) {
      old.pop()?.retire(patience);
      await this.#add(0);
    }
    for (const worker of old) worker.retire(patience);
  }

  /** Starts the first worker of an assignment. One that is killed says nothing about the assignment, so another tries. */
  async #tryOut(assignment: Assignment): Promise<WorkerProcess> {
    for (let [tries, hasWaited] = [1, false]; ; tries++) {
      const worker = this.#fork(assignment, 0);
      try {
        this.addresses = await worker.listening;
        return worker;
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code === "EADDRINUSE" && !hasWaited) {
          // A killed primary's workers may still hold the port. In a new worker, since Node 24 aborts on a second try.
          hasWaited = true;
          await Promise.all([worker.close(0), sleep(ORPHAN_LIFETIME)]);
          if (!this.#closing) continue;
        }
        if (!worker.wasKilled || this.#closing || tries >= FIRST_WORKER_TRIES) throw error;
        this.#logger?.error({ worker: worker.pid, cause: await worker.exited, wait: 0 }, REPLACED);
      }
    }
  }

  #emptiest(): WorkerProcess | undefined {
    return [...this.#serving].filter(({ takesConnections }) => takesConnections).sort((a, b) => a.load - b.load)[0];
  }

  #balance(): void {
    const least = this.#emptiest()?.load ?? Infinity;
    for (const worker of this.#serving) worker.setAhead(isAhead(worker.load, least));
  }

  #fork(assignment: Assignment, backOff: number): WorkerProcess {
    const worker = new WorkerProcess(assignment, this.#workerOptions, {
      onLoadChange: () => this.#balance(),
      emptiest: () => this.#emptiest(),
    });
    const born = Date.now();
    this.workers.add(worker);
    void worker.exited.then((cause) => {
      this.workers.delete(worker);
      if (!this.#serving.delete(worker) || this.#closing) return;
      const wait = Date.now() - born >= HEALTHY_AGE ? 0 : Math.min(MAX_BACK_OFF, backOff * 2 || FIRST_BACK_OFF);
      this.#logger?.error({ worker: worker.pid, cause, wait }, REPLACED);
      const timer = setTimeout(() => {
        this.#restarts.delete(timer);
        void this.#add(wait);
      }, wait);
      this.#restarts.add(timer);
    });
    return worker;
  }

  /** Resolves to the worker if it listens. Otherwise it ends, and so is replaced. */
  async #enlist(backOff: number): Promise<WorkerProcess | undefined> {
    if (this.#serving.size === 0) this.#pinPorts();
    const worker = this.#fork(this.#assignment, backOff);
    this.#serving.add(worker);
    try {
      const addresses = await worker.listening;
      if (!this.#serving.has(worker) || isDeepStrictEqual(portsOf(addresses), portsOf(this.addresses))) return worker;
      // The last worker that listened died while this one was starting.
      this.#pinPorts();
      void worker.close(0);
    } catch (error) {
      if (!this.#closing) this.#logger?.error({ err: error }, "A new worker could not start");
    }
    return undefined;
  }

  /**
   * node:cluster shares a socket among workers that ask for the same port, and closes it with the last of them.
   * From then on, port 0 would be a different one.
   */
  #pinPorts(): void {
    const ports = portsOf(this.addresses);
    const listen = this.#assignment.listen.map((options, at) => ({ ...options, port: ports[at] ?? options.port }));
    this.#assignment = { ...this.#assignment, listen };
  }

  async #add(backOff: number): Promise<void> {
    const worker = await this.#enlist(backOff);
    if (worker) this.#logger?.info({ worker: worker.pid }, "A new worker is listening");
  }
}
