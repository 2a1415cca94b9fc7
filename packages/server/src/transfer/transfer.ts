import type { DataConnection } from "../data/data-connection.js";
import { ReplyError } from "../replies.js";

const STALL_CHECKS = 4;

/** The progress of one transfer, and the one signal that cancels it. */
export class Transfer {
  readonly #controller = new AbortController();
  readonly #started = performance.now();
  readonly #watchdog: NodeJS.Timeout | undefined;
  #interrupt: ((reason: ReplyError) => void) | undefined;
  #reason: ReplyError | undefined;
  bytes = 0;
  /** Whether its 150 has been sent. */
  announced = false;
  receiving = false;
  connection: DataConnection | undefined;

  constructor(stallTimeout: number) {
    if (stallTimeout <= 0) return;
    let last = "";
    let unchanged = 0;
    this.#watchdog = setInterval(() => {
      const now = `${this.announced} ${this.bytes} ${this.connection?.backlog()}`;
      // Connecting has timeouts of its own.
      const connecting = this.announced && !this.connection;
      unchanged = now === last && !connecting ? unchanged + 1 : 0;
      last = now;
      if (unchanged >= STALL_CHECKS) this.cancel(new ReplyError(426, "The transfer stalled and timed out."));
    }, stallTimeout / STALL_CHECKS);
  }

  get signal(): AbortSignal {
    return this.#controller.signal;
  }

  get cancelled(): boolean {
    return this.#reason !== undefined;
  }

  /** In milliseconds. */
  get duration(): number {
    return performance.now() - this.#started;
  }

  advance(bytes: number): void {
    this.bytes += bytes;
    this.throwIfCancelled();
  }

  throwIfCancelled(): void {
    if (this.#reason) throw this.#reason;
  }

  cancel(reason: ReplyError): void {
    if (this.#reason) return;
    this.#reason = reason;
    this.#interrupt?.(reason);
    this.#controller.abort(reason);
  }

  /** Waits for one step, or throws as soon as the transfer is cancelled: a storage that hangs cannot hold the reply up. */
  step<T>(work: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      this.#interrupt = reject;
      work.then(resolve, reject);
      if (this.#reason) reject(this.#reason);
    });
  }

  end(): void {
    clearInterval(this.#watchdog);
  }
}
