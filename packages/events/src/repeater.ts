import { reasonOf } from "@hawser/protocol";
import type { Logger } from "@hawser/server";

const AFTER_FAILURE = 500;

/** Work that runs again and again, never twice at once. A spell of failures is logged once. */
export class Repeater {
  readonly #ended: Promise<void>;
  #stopped = false;
  #woken = false;
  #failing = false;
  #interrupt = () => {};

  /** `round` resolves to the milliseconds until the next. */
  constructor(name: string, logger: Logger, round: () => Promise<number>) {
    // Not at once, so that `round` may refer to this object.
    this.#ended = Promise.resolve().then(() => this.#run(name, logger, round));
  }

  /** Cuts the pause short, unless it follows a failure. */
  wake(): void {
    this.#woken = true;
    if (!this.#failing) this.#interrupt();
  }

  stop(): Promise<void> {
    this.#stopped = true;
    this.#interrupt();
    return this.#ended;
  }

  async #run(name: string, logger: Logger, round: () => Promise<number>): Promise<void> {
    while (!this.#stopped) {
      this.#woken = false;
      try {
        const pause = await round();
        if (this.#failing) logger.info({}, `${name} works again`);
        this.#failing = false;
        if (!this.#woken && pause > 0) await this.#pause(pause);
      } catch (error) {
        if (!this.#failing && !this.#stopped) logger.warn({ reason: reasonOf(error) }, `${name} is held up`);
        this.#failing = true;
        await this.#pause(AFTER_FAILURE);
      }
    }
  }

  async #pause(milliseconds: number): Promise<void> {
    if (this.#stopped) return;
    await new Promise<void>((resolve) => {
      const timer = setTimeout(resolve, milliseconds);
      this.#interrupt = () => resolve(clearTimeout(timer));
    });
  }
}
