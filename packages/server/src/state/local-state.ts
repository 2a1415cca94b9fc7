import { localBans } from "./local-bans.js";
import { localQuotas } from "./local-quotas.js";
import type { SharedState } from "./shared-state.js";

// Time that was not used is made up for this far, which covers the delays of timers and of asking.
const RATE_SLACK = 100;

function localPlaces(): Pick<SharedState, "acquire"> {
  const taken = new Map<string, number>();

  function add(key: string, amount: number): void {
    const total = (taken.get(key) ?? 0) + amount;
    if (total > 0) taken.set(key, total);
    else taken.delete(key);
  }

  return {
    async acquire(claims) {
      const full = claims.find(({ key, limit }) => (taken.get(key) ?? 0) >= limit);
      if (full) return { granted: false, key: full.key };
      let held = claims;
      for (const { key } of held) add(key, 1);
      return {
        granted: true,
        release() {
          for (const { key } of held) add(key, -1);
          held = [];
        },
      };
    },
  };
}

/** Books bytes against one rate, given when the bytes before them are paid for. Returns when these are. */
export const paidAt = (before: number, now: number, bytes: number, rate: number) =>
  Math.max(before, now - RATE_SLACK) + (bytes / rate) * 1000;

function localRates(): Pick<SharedState, "pace"> {
  // The oldest booking comes first, so that idle keys can be dropped from the front.
  const paid = new Map<string, number>();
  return {
    async pace(rates, bytes) {
      const now = performance.now();
      let latest = now;
      for (const { key, limit } of rates) {
        const time = paidAt(paid.get(key) ?? -Infinity, now, bytes, limit);
        paid.delete(key);
        paid.set(key, time);
        latest = Math.max(latest, time);
      }
      for (const [key, time] of paid) if (time >= now - RATE_SLACK || !paid.delete(key)) break;
      return latest - now;
    },
  };
}

/** Counts within this process. Servers that are given the same one share their limits. */
export function localState(): SharedState {
  return { ...localPlaces(), ...localBans(), ...localRates(), ...localQuotas() };
}
