import { BOUNDS } from "@hawser/protocol";

// With bans, guesses that are checked together could outrun the ban. Without, this only keeps threads for others.
const AT_ONCE = { withBans: 4, without: 32 };

export class LoginQueueFullError extends Error {}

/** Lets each network have only a few logins checked at a time. */
export class LoginQueue {
  readonly #atOnce: number;
  readonly #networks = new Map<string, { running: number; readonly waiting: (() => void)[] }>();
  #waiting = 0;

  constructor(failuresUntilBan: number | undefined) {
    this.#atOnce = failuresUntilBan ? Math.min(AT_ONCE.withBans, failuresUntilBan) : AT_ONCE.without;
  }

  async run<T>(network: string, check: () => Promise<T>): Promise<T> {
    const own = this.#networks.get(network) ?? { running: 0, waiting: [] };
    this.#networks.set(network, own);
    if (own.running < this.#atOnce) {
      own.running++;
    } else {
      if (own.waiting.length >= BOUNDS.waitingLoginsPerAddress || this.#waiting >= BOUNDS.waitingLogins) {
        throw new LoginQueueFullError("Too many logins are waiting.");
      }
      this.#waiting++;
      await new Promise<void>((resolve) => own.waiting.push(resolve));
      this.#waiting--;
    }
    try {
      return await check();
    } finally {
      const next = own.waiting.shift();
      if (next) next();
      else if (--own.running === 0) this.#networks.delete(network);
    }
  }
}
