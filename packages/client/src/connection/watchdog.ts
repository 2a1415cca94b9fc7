const STEPS = 16;
const LONGEST_STEP = 500;

/** Notices silence. It looks at each step of one timer, since moving a timer for every wait costs more than a reply. */
export class Watchdog {
  readonly #step: number;
  readonly #expire: () => void;
  #timer: NodeJS.Timeout | undefined;
  #allowed = Infinity;
  /** Set by the first step that finds silence. */
  #silentSince: number | undefined;

  /** It expires a little late: by up to an eighth of `usualTimeout`, and a second at most. */
  constructor(usualTimeout: number, expire: () => void) {
    this.#step = Math.min(LONGEST_STEP, Math.ceil(usualTimeout / STEPS));
    this.#expire = expire;
  }

  watch(timeout: number): void {
    this.#allowed = timeout;
    this.feed();
    // The socket that is watched keeps the process alive.
    this.#timer ??= setInterval(() => this.#count(), this.#step).unref();
  }

  feed(): void {
    this.#silentSince = undefined;
  }

  rest(): void {
    this.#allowed = Infinity;
  }

  stop(): void {
    clearInterval(this.#timer);
    this.#timer = undefined;
  }

  #count(): void {
    if (this.#allowed === Infinity) return this.stop();
    const now = performance.now();
    if (now - (this.#silentSince ??= now) < this.#allowed) return;
    this.stop();
    this.#expire();
  }
}
