const LONG_WAIT = 2;
const BRISK_BYTES_PER_MILLISECOND = 200_000;
const PATIENCE = 3;

let sentByAll = 0;

/**
 * A short socket queue must be refilled in every turn of the event loop. That pays while turns are short or full of
 * such refills. This notices when they are neither: the loop is busy with other work, or the client is slow.
 */
export class Pace {
  #since = performance.now();
  #sentBefore = sentByAll;
  #slowRounds = 0;

  /** Counts one refill. */
  isBriskAfter(sent: number): boolean {
    const now = performance.now();
    const taken = now - this.#since;
    sentByAll += sent;
    const slow = taken > LONG_WAIT && sentByAll - this.#sentBefore < taken * BRISK_BYTES_PER_MILLISECOND;
    this.#slowRounds = slow ? this.#slowRounds + 1 : 0;
    this.#since = now;
    this.#sentBefore = sentByAll;
    return this.#slowRounds < PATIENCE;
  }
}
