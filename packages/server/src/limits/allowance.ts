// Room of a quota that one process holds for a moment, so that small uploads need not each ask the shared state.
import type { Claim, Reservation, SharedState } from "../state/shared-state.js";

/** Up to this size, an upload borrows its room from an allowance. */
export const SMALL_UPLOAD = 512 * 1024;
// A reservation gets a sixteenth of the room at most, so an allowance of this size shows that there is plenty.
const SMALLEST = 2 * SMALL_UPLOAD;
const LARGEST = 16 * 1024 * 1024;
/** Milliseconds. For as long, its unused room is denied to other processes. */
export const ALLOWANCE_LIFETIME = 500;

export const mayHaveAllowances = (limit: number) => limit >= 16 * SMALLEST;

/** A running upload. When the allowance ends, it must reserve what it has borrowed. */
export interface Borrower {
  onLoanEnded(bytes: number): void;
}

interface Allowance {
  readonly limit: number;
  readonly ready: Promise<void>;
  reservation?: Reservation;
  timer?: NodeJS.Timeout;
  stored: number;
  freed: number;
  lent: number;
  readonly loans: Map<Borrower, number>;
}

export class Allowances {
  readonly #state: SharedState;
  readonly #byKey = new Map<string, Allowance>();

  constructor(state: SharedState) {
    this.#state = state;
  }

  /** Whether the quota is far from full. It needs a promise only when it has to ask. */
  isPlentiful(quota: Claim): boolean | Promise<boolean> {
    if (!mayHaveAllowances(quota.limit)) return false;
    const allowance = this.#byKey.get(quota.key) ?? this.#open(quota);
    // Users of one home may have different quotas.
    const fits = () => allowance.reservation !== undefined && allowance.limit <= quota.limit;
    return allowance.timer ? fits() : allowance.ready.then(fits);
  }

  /** Sets what a running upload has borrowed, if there is room for that here. */
  lend(quota: Claim, borrower: Borrower, bytes: number): boolean {
    const allowance = this.#byKey.get(quota.key);
    if (!allowance?.reservation || allowance.limit > quota.limit) return false;
    const lent = allowance.lent - (allowance.loans.get(borrower) ?? 0) + bytes;
    if (allowance.stored + lent > allowance.reservation.bytes) return false;
    allowance.lent = lent;
    allowance.loans.set(borrower, bytes);
    return true;
  }

  /** Ends a loan, of which `stored` bytes stay in the tree. `false` if there was none. */
  repay(key: string, borrower: Borrower, stored: number): boolean {
    const allowance = this.#byKey.get(key);
    const bytes = allowance?.loans.get(borrower);
    if (!allowance || bytes === undefined) return false;
    allowance.loans.delete(borrower);
    allowance.lent -= bytes;
    allowance.stored += stored;
    return true;
  }

  /** Notes bytes that have left the tree. `false` if there is no allowance to pass that on. */
  free(key: string, bytes: number): boolean {
    const allowance = this.#byKey.get(key);
    if (allowance?.reservation) allowance.freed += bytes;
    return allowance?.reservation !== undefined;
  }

  /** Books what was stored, and gives back the rest. */
  async end(key: string): Promise<void> {
    const allowance = this.#byKey.get(key);
    if (!allowance) return;
    this.#byKey.delete(key);
    if (!allowance.timer) await allowance.ready;
    const { reservation, stored, freed, timer, loans } = allowance;
    clearTimeout(timer);
    // In one turn, so that the state hears of all three before anybody else can ask.
    const booking = stored + freed > 0 ? this.#state.addUsage(key, stored, freed) : undefined;
    reservation?.release();
    for (const [borrower, bytes] of loans) borrower.onLoanEnded(bytes);
    await booking;
  }

  async close(): Promise<void> {
    await Promise.allSettled([...this.#byKey.keys()].map((key) => this.end(key)));
  }

  #open(quota: Claim): Allowance {
    const receive = (reservation?: Reservation) => {
      if (reservation && reservation.bytes < SMALLEST) reservation.release();
      else allowance.reservation = reservation;
      // A refusal is remembered as long.
      allowance.timer = setTimeout(() => void this.end(quota.key).catch(() => {}), ALLOWANCE_LIFETIME).unref();
    };
    const ready = this.#state.reserve(quota, 1, LARGEST, true).then(receive, () => receive());
    const allowance: Allowance = { limit: quota.limit, ready, stored: 0, freed: 0, lent: 0, loans: new Map() };
    this.#byKey.set(quota.key, allowance);
    return allowance;
  }
}
