const STEPS = 16;
const LONGEST_STEP = 500;

/** Notices silence. It counts the steps of one timer, since moving a timer for every wait costs more than a reply. */
export class Watchdog {
  readonly #step: number;
  readonly #expire: () => void;
  #timer: NodeJS.Timeout | undefined;
  #allowed = Infinity;
  // The step in which the silence began is not a whole one.
  #silentSteps = -1;

  /** It expires a little late: by up to a sixteenth of `usualTimeout`, and half a second at most. */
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
    this.#silentSteps = -1;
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
    if (++this.#silentSteps * this.#step < this.#allowed) return;
    this.stop();
    this.#expire();
  }
}
