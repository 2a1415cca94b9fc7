import type { Claim, Reservation, SharedState } from "@hawser/server";
import type { Lease } from "./lease.js";

// An upload is refused if no usage is known just after measuring, so a measurement this recent goes along to Redis.
const FRESH = 2000;

interface Ledger {
  /** The latest sum of additions that was given out, and this host's own part of it. */
  added: number;
  own: number;
  /** Bytes stored that Redis has not confirmed. Counting them twice is safe, since a usage is an upper bound. */
  unsent: number;
  /** The sum that a measurement started from while Redis was away, and which means nothing to Redis. */
  guessed?: number;
  measured?: { bytes: number; partial: boolean; own: number; time: number };
}

/** Usages are kept both in Redis and in `alone`, which knows only of this host's uploads. */
export class Quotas {
  readonly #lease: Lease;
  readonly #alone: SharedState;
  readonly #ledgers = new Map<string, Ledger>();

  constructor(lease: Lease, alone: SharedState) {
    [this.#lease, this.#alone] = [lease, alone];
  }

  async reserve({ key, limit }: Claim, least: number, most: number, spent = false): Promise<Reservation | undefined> {
    const counter = `quota:${key}`;
    const shared = await this.#lease.call("reserve", { key, limit, least, most, spent });
    const amounts = (bytes: number) =>
      (spent ? [counter, `spent:${key}`] : [counter]).map((name) => [name, bytes] as const);
    if (shared === -1) return undefined;
    if (shared !== undefined) return { bytes: shared, release: this.#lease.hold(amounts(shared), true) };
    const local = await this.#alone.reserve({ key, limit: limit - this.#lease.held(counter) }, least, most);
    local?.release();
    return local && { bytes: local.bytes, release: this.#lease.hold(amounts(local.bytes), false) };
  }

  async addUsage(key: string, bytes: number, freed = 0): Promise<{ added: number; reserved: number }> {
    const ledger = this.#ledgerOf(key);
    ledger.own += bytes;
    const [shared] = await Promise.all([this.#send(key, bytes, freed), this.#alone.addUsage(key, bytes, freed)]);
    const [added, reserved] = shared ?? [ledger.added + bytes, this.#lease.held(`quota:${key}`)];
    ledger.added = added;
    if (bytes === 0 && freed === 0) ledger.guessed = shared ? undefined : added;
    return { added, reserved };
  }

  async setUsage(key: string, measured: number, added: number, partial = false): Promise<void> {
    const ledger = this.#ledgerOf(key);
    const bytes = measured + Math.max(0, ledger.added - added);
    ledger.measured = { bytes, partial, own: ledger.own, time: performance.now() };
    await Promise.all([
      this.#alone.setUsage(key, bytes, ledger.own, partial),
      this.#lease.call(
        "setUsage",
        added === ledger.guessed ? { key, partial, measured: bytes } : { key, partial, measured, added },
      ),
    ]);
  }

  async restore(): Promise<void> {
    const calls: Promise<unknown>[] = [];
    for (const [key, ledger] of this.#ledgers) {
      const { unsent, measured, own } = ledger;
      ledger.unsent = 0;
      if (unsent > 0) calls.push(this.#send(key, unsent));
      if (measured && measured.time > performance.now() - FRESH) {
        calls.push(
          this.#lease.call("setUsage", {
            key,
            partial: measured.partial,
            measured: measured.bytes + own - measured.own,
          }),
        );
      }
    }
    await Promise.all(calls);
  }

  async #send(key: string, bytes: number, freed = 0) {
    const reply = await this.#lease.call("addUsage", { key, bytes, freed });
    if (!reply) this.#ledgerOf(key).unsent += bytes;
    return reply;
  }

  #ledgerOf(key: string): Ledger {
    if (!this.#ledgers.has(key)) this.#ledgers.set(key, { added: 0, own: 0, unsent: 0 });
    return this.#ledgers.get(key) as Ledger;
  }
}
