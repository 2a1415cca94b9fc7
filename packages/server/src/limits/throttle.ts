import { setTimeout as delay } from "node:timers/promises";
import type { Session } from "../session/session.js";
import { paidAt } from "../state/local-state.js";
import type { Claim } from "../state/shared-state.js";

const FIRST_BATCH = 16 * 1024;
const SMALLEST_BATCH = 512;
const BATCHES_PER_SECOND = 20;
const TRIFLES_PER_BATCH = 10;
// Longer pauses mean that many share the rate, and smaller batches then keep each of them smooth.
const LONG_PAUSE = 200;

export type Direction = "download" | "upload";

/** Holds one transfer to the rates of its connection, its user and the server. Bytes are paid for in batches. */
export class Throttle {
  readonly #session: Session;
  readonly #direction: Direction;
  readonly #shared: readonly Claim[];
  readonly #own: number;
  readonly #largest: number;
  readonly #trifle: number;
  #unpaid = 0;
  /** The most that should be moved before the next `pay`. */
  batch: number;

  private constructor(session: Session, direction: Direction, shared: readonly Claim[], own: number) {
    [this.#session, this.#direction, this.#shared, this.#own] = [session, direction, shared, own];
    this.#largest = Math.ceil(Math.min(own || Infinity, ...shared.map(({ limit }) => limit)) / BATCHES_PER_SECOND);
    this.#trifle = Math.ceil(this.#largest / TRIFLES_PER_BATCH);
    this.batch = Math.max(this.#trifle, Math.min(FIRST_BATCH, this.#largest));
  }

  /** `undefined` where no rate applies. */
  static for(session: Session, direction: Direction): Throttle | undefined {
    const { limits } = session.services.settings;
    const user = session.login.account?.user;
    const own = direction === "download" ? limits.connectionDownloadRate : limits.connectionUploadRate;
    const [server, personal = 0] = [limits[`${direction}Rate`], user?.[`${direction}Rate`]];
    if (own + server + personal === 0) return undefined;
    const shared = [
      { key: direction, limit: server },
      { key: `${direction}:${user?.name}`, limit: personal },
    ].filter(({ limit }) => limit > 0);
    return new Throttle(session, direction, shared, own);
  }

  /** Pauses if a batch is full. Zero bytes settle the rest, at a transfer's end. */
  async pay(bytes: number, signal: AbortSignal): Promise<void> {
    this.#unpaid += bytes;
    if (this.#unpaid === 0 || (bytes > 0 && this.#unpaid < this.batch)) return;
    const due = this.#unpaid;
    this.#unpaid = 0;
    const pause = Math.max(this.#ownPause(due), this.#shared.length > 0 ? await this.#sharedPause(due) : 0);
    const wanted = pause > LONG_PAUSE ? this.batch / 2 : pause < LONG_PAUSE / 2 ? this.batch * 2 : this.batch;
    this.batch = Math.min(this.#largest, Math.max(SMALLEST_BATCH, Math.floor(wanted)));
    if (pause >= 1) await delay(pause, undefined, { signal }).catch(() => signal.throwIfAborted());
  }

  /** A trifle is booked without waiting for the answer. What that says is owed by the next trifle under the same rates. */
  #sharedPause(bytes: number): number | Promise<number> {
    const { state, rateDebts } = this.#session.services;
    const booking = state.pace(this.#shared, bytes);
    if (bytes > this.#trifle) return booking;
    const key = this.#shared.map((rate) => rate.key).join("\0");
    booking.then(
      (pause) => (pause > 0 ? rateDebts.set(key, performance.now() + pause) : rateDebts.delete(key)),
      () => {},
    );
    return (rateDebts.get(key) ?? 0) - performance.now();
  }

  #ownPause(bytes: number): number {
    if (this.#own === 0) return 0;
    const now = performance.now();
    const paid = (this.#session.ratesPaid ??= { download: -Infinity, upload: -Infinity });
    return (paid[this.#direction] = paidAt(paid[this.#direction], now, bytes, this.#own)) - now;
  }
}
