import type { SharedState } from "./shared-state.js";

/** Counts within this process. Servers that are given the same one share their limits. */
export function localState(): SharedState {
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
