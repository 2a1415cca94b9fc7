import { createMetrics } from "./metrics.js";
import type { FailedLogin, HostStatus, Report, Sample, Upload } from "./shapes.js";

const HISTORY_SECONDS = 120;
const RECENT = 20;

const newest = <Item extends { time: number }>(items: readonly Item[]) =>
  items.toSorted((a, b) => b.time - a.time).slice(0, RECENT);

/** What a host remembers of its workers' reports. */
export class Ledger {
  readonly #metrics = createMetrics();
  readonly #history: Sample[] = [];
  #uploads: Upload[] = [];
  #failedLogins: FailedLogin[] = [];
  #moved = { sent: 0, received: 0, since: performance.now() };

  add(report: Report): void {
    this.#metrics.add(report);
    this.#moved.sent += report.bytesSent;
    this.#moved.received += report.bytesReceived;
    this.#uploads = newest([...report.uploads, ...this.#uploads]);
    this.#failedLogins = newest([...report.failedLogins, ...this.#failedLogins]);
  }

  /** Once a second, after every worker has reported. */
  sample(connections: number): void {
    const [{ sent, received, since }, now] = [this.#moved, performance.now()];
    const speed = (bytes: number) => Math.round((bytes * 1000) / Math.max(1, now - since));
    if (this.#history.push({ sent: speed(sent), received: speed(received), connections }) > HISTORY_SECONDS)
      this.#history.shift();
    this.#moved = { sent: 0, received: 0, since: now };
  }

  get recent(): Pick<HostStatus, "history" | "uploads" | "failedLogins"> {
    return { history: this.#history, uploads: this.#uploads, failedLogins: this.#failedLogins };
  }

  metrics(host: HostStatus): Promise<string> {
    return this.#metrics.text(host);
  }
}
