import { BOUNDS } from "@hawser/protocol";
import type { SharedState } from "./shared-state.js";

/** Keeps the newest entries, so that failures from ever new addresses cannot fill the memory. */
function remember<Value>(map: Map<string, Value>, key: string, value: Value): void {
  map.delete(key);
  map.set(key, value);
  for (const oldest of map.keys()) if (map.size <= BOUNDS.watchedAddresses || !map.delete(oldest)) break;
}

export function localBans(): Pick<SharedState, "strike" | "ban" | "isBanned" | "bans"> {
  const strikes = new Map<string, number[]>();
  const ends = new Map<string, number>();

  async function ban(key: string, duration: number): Promise<void> {
    strikes.delete(key);
    if (duration > 0) remember(ends, key, Date.now() + duration);
    else ends.delete(key);
  }

  return {
    ban,
    async strike(key, { failures, within, duration }) {
      const now = Date.now();
      const recent = [...(strikes.get(key) ?? []).filter((time) => time > now - within), now];
      if (recent.length < failures) remember(strikes, key, recent);
      else await ban(key, duration);
      return recent.length >= failures;
    },
    isBanned: async (key) => (ends.get(key) ?? 0) > Date.now(),
    bans: async () => [...ends].map(([key, until]) => ({ key, until })).filter(({ until }) => until > Date.now()),
  };
}
