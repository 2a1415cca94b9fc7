import type { SharedState } from "./shared-state.js";

// After this, a usage is measured again, to see what other programs have stored.
const USAGE_LIFETIME = 5 * 60_000;
// Beyond its need, an upload gets only this share of the room, since what it holds is denied to others.
const SPARE_SHARE = 1 / 16;

export function localQuotas(): Pick<SharedState, "reserve" | "addUsage" | "setUsage"> {
  const ledgers = new Map<string, { used: number; added: number; freed: number; reserved: number; expires: number }>();

  function ledgerOf(key: string) {
    const ledger = ledgers.get(key) ?? { used: 0, added: 0, freed: 0, reserved: 0, expires: 0 };
    ledgers.set(key, ledger);
    return ledger;
  }

  return {
    async reserve({ key, limit }, least, most) {
      const ledger = ledgerOf(key);
      const room = limit - ledger.used - ledger.reserved;
      if (room < least || ledger.expires < Date.now()) return undefined;
      let held = Math.max(least, Math.min(most, Math.floor(room * SPARE_SHARE)));
      ledger.reserved += held;
      return {
        bytes: held,
        release() {
          ledger.reserved -= held;
          held = 0;
        },
      };
    },
    async addUsage(key, bytes, freed) {
      const ledger = ledgerOf(key);
      ledger.used += bytes;
      ledger.freed += freed ?? 0;
      return { added: (ledger.added += bytes), reserved: ledger.reserved };
    },
    async setUsage(key, measured, added, partial) {
      const ledger = ledgerOf(key);
      ledger.used = Math.max(measured + Math.max(0, ledger.added - added), partial ? ledger.used - ledger.freed : 0);
      ledger.freed = 0;
      ledger.expires = Date.now() + USAGE_LIFETIME;
    },
  };
}
