import { hostname } from "node:os";
import { setTimeout as delay } from "node:timers/promises";
import {
  Ledger,
  type ConnectionList,
  type FailedEvent,
  type Gauges,
  type HostStatus,
  type WorkerStatus,
} from "@hawser/admin";
import { joinLists, type WorkerQuestion } from "../worker/questions.js";
import type { HostView } from "./host-view.js";

const SAMPLE_INTERVAL = 1000;

export type HostQuestion =
  | Exclude<WorkerQuestion, { kind: "report" }>
  | { readonly kind: "status" }
  | { readonly kind: "failedEvents" }
  | { readonly kind: "retryEvents"; readonly id?: string };

export interface HostAnswers {
  status: HostStatus;
  connections: ConnectionList;
  disconnect: number;
  failedEvents: FailedEvent[];
  retryEvents: number;
}

/** One host's part of the operator's view. It answers its own admin server and those of other hosts. */
export class HostMonitor {
  readonly #host: HostView;
  readonly #since = Date.now();
  #workers: readonly WorkerStatus[] = [];
  readonly ledger = new Ledger();

  constructor(host: HostView) {
    this.#host = host;
  }

  get name(): string {
    return `${hostname()}:${this.#host.engine?.addresses[0]?.port ?? ""}`;
  }

  get hasWorkers(): boolean {
    return this.#workers.some(({ state }) => state === "serving");
  }

  /** It keeps no process alive. */
  async keepSampling(stopped: () => boolean): Promise<void> {
    while (!stopped()) {
      await delay(SAMPLE_INTERVAL, undefined, { ref: false });
      await this.collect();
      this.ledger.sample(this.#workers.reduce((sum, { connections = 0 }) => sum + connections, 0));
    }
  }

  async collect(): Promise<void> {
    this.#workers = (await this.#askWorkers({ kind: "report" })).map(({ pid, retiring, answer }) => ({
      pid,
      state: answer ? (retiring ? "retiring" : "serving") : "not answering",
      ...(answer as Gauges | undefined),
    }));
  }

  async status(): Promise<HostStatus> {
    const events = (await this.#host.events?.status()) ?? { backlog: 0, failed: 0 };
    return {
      name: this.name,
      since: this.#since,
      draining: this.#host.closing,
      workers: this.#workers,
      events,
      ...this.ledger.recent,
    };
  }

  async answer(question: HostQuestion): Promise<HostAnswers[keyof HostAnswers]> {
    const [{ events }, host] = [this.#host, this.name];
    if (question.kind === "status") return this.status();
    if (question.kind === "retryEvents") return (await events?.retry(question.id)) ?? 0;
    if (question.kind === "failedEvents")
      return ((await events?.failed()) ?? []).map((failure) => ({ host, ...failure }));
    const answers = (await this.#askWorkers(question)).flatMap(({ answer }) => answer ?? []);
    if (question.kind === "disconnect") return (answers as number[]).reduce((sum, count) => sum + count, 0);
    const { total, connections } = joinLists(answers as ConnectionList[], question.filter.limit);
    return { total, connections: connections.map((connection) => Object.assign(connection, { host })) };
  }

  async #askWorkers(question: WorkerQuestion) {
    return (await this.#host.engine?.askWorkers(question)) ?? [];
  }
}
