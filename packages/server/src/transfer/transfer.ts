import type { DataConnection } from "../data/data-connection.js";
import type { Deadline, Deadlines } from "../deadlines.js";
import type { Throttle } from "../limits/throttle.js";
import { ReplyError } from "../replies.js";

const STALL_CHECKS = 4;
// ABOR overtakes the bytes that were sent before it. They are taken in until the data connection ends, within these limits.
const AFTER_ABORT = { silence: 500, longest: 3000 };
const ABORTED = new ReplyError(426, "Transfer aborted by ABOR.");

// One getter for all: an object with a getter of its own is very slow to make.
const TRANSFER = Symbol("transfer");
const LAZY_SIGNAL = {
  enumerable: true,
  configurable: true,
  get(this: { [TRANSFER]: Transfer }) {
    return this[TRANSFER].signal;
  },
};

/** The progress of one transfer, and the one signal that cancels it. */
export class Transfer {
  #controller: AbortController | undefined;
  readonly #started = performance.now();
  readonly #deadlines: Deadlines;
  readonly #watchdog: Deadline | undefined;
  #endings: (Deadline | undefined)[] | undefined;
  #awaitsBytes = false;
  #lastProgress = "";
  #unchanged = 0;
  #interrupt: ((reason: Error) => void) | undefined;
  #reason: ReplyError | undefined;
  bytes = 0;
  /** What an upload has given its storage, after decompressing and converting. */
  stored = 0;
  /** Whether the client has sent ABOR. */
  aborted = false;
  /** Whether the client has closed an upload's data connection in good order. */
  endedCleanly = false;
  /** Whether its 150 has been sent. */
  announced = false;
  receiving = false;
  path: string | undefined;
  size: number | undefined;
  connection: DataConnection | undefined;
  throttle: Throttle | undefined;
  /** Whether it is waiting for a rate. */
  paused = false;

  constructor(deadlines: Deadlines, stallTimeout: number) {
    this.#deadlines = deadlines;
    this.#watchdog = deadlines.after(stallTimeout / STALL_CHECKS, () => this.#checkProgress());
  }

  /** Made on first use, since most transfers never need one and it is costly. */
  get signal(): AbortSignal {
    this.#controller ??= new AbortController();
    if (this.#reason) this.#controller.abort(this.#reason);
    return this.#controller.signal;
  }

  /** Adds `signal` to a storage's options. */
  withSignal<Options extends object>(options: Options): Options & { readonly signal: AbortSignal } {
    Object.defineProperty(options, TRANSFER, { value: this });
    return Object.defineProperty(options, "signal", LAZY_SIGNAL) as Options & { signal: AbortSignal };
  }

  get cancelled(): boolean {
    return this.#reason !== undefined;
  }

  /** Changes whenever the client reads or sends. */
  get progress(): string {
    return `${this.announced} ${this.bytes} ${this.connection?.backlog()}`;
  }

  /** In milliseconds. */
  get duration(): number {
    return performance.now() - this.#started;
  }

  /** The most to move before the next `advance`. */
  get batch(): number {
    return this.throttle?.batch ?? Infinity;
  }

  /** Counts bytes that have moved, and pauses where a rate calls for it. */
  advance(bytes: number): Promise<void> | undefined {
    this.bytes += bytes;
    this.throwIfCancelled();
    if (!this.throttle) return undefined;
    this.paused = true;
    return this.throttle.pay(bytes, this.signal).finally(() => (this.paused = false));
  }

  throwIfCancelled(): void {
    if (this.#reason) throw this.#reason;
  }

  cancel(reason: ReplyError): void {
    if (this.#reason) return;
    this.#reason = reason;
    this.#interrupt?.(reason);
    this.#controller?.abort(reason);
  }

  abort(): void {
    if (this.aborted) return;
    this.aborted = true;
    if (!this.receiving || !this.announced || this.endedCleanly) return this.cancel(ABORTED);
    this.cancelAfterSilence(AFTER_ABORT.silence, ABORTED);
    this.#endings?.push(this.#deadlines.after(AFTER_ABORT.longest, () => this.cancel(ABORTED)));
  }

  /** Cancels an upload once it has waited this long for the client. Waiting for the storage or a rate does not count. */
  cancelAfterSilence(milliseconds: number, reason: ReplyError): void {
    let seen = this.bytes;
    const deadline = this.#deadlines.after(milliseconds, () => {
      const isWaiting = this.#awaitsBytes || (this.announced && !this.connection);
      if (isWaiting && this.bytes === seen) return this.cancel(reason);
      seen = this.bytes;
      deadline?.refresh();
    });
    (this.#endings ??= []).push(deadline);
  }

  /** `true` once the connection has bytes to take, and `false` at its clean end. */
  readable(connection: DataConnection): boolean | Promise<boolean> {
    const more = connection.readable();
    if (typeof more === "boolean") return more;
    this.#awaitsBytes = true;
    return more.finally(() => (this.#awaitsBytes = false));
  }

  /** All of an upload has been taken in. */
  onEndOfData(): void {
    this.endedCleanly = true;
    if (this.aborted) this.cancel(ABORTED);
  }

  /** Waits for one step, or throws as soon as the transfer is cancelled: a storage that hangs cannot hold the reply up. */
  step<T>(work: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      this.#interrupt = reject;
      work.then(resolve, reject);
      if (this.#reason) reject(this.#reason);
    });
  }

  /** Makes the step that is running throw. */
  interrupt(error: Error): void {
    this.#interrupt?.(error);
  }

  end(): void {
    this.#watchdog?.cancel();
    this.#endings?.forEach((deadline) => deadline?.cancel());
  }

  #checkProgress(): void {
    const { progress } = this;
    // Connecting has timeouts of its own.
    const connecting = this.announced && !this.connection;
    this.#unchanged = progress === this.#lastProgress && !connecting && !this.paused ? this.#unchanged + 1 : 0;
    this.#lastProgress = progress;
    if (this.#unchanged >= STALL_CHECKS) this.cancel(new ReplyError(426, "The transfer stalled and timed out."));
    else this.#watchdog?.refresh();
  }
}
