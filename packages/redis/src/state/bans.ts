import { BOUNDS } from "@hawser/protocol";
import type { Ban, SharedState } from "@hawser/server";
import type { Lease } from "./lease.js";

// Hosts' clocks differ, so only the time that is left travels.
const timeLeft = (ends: Map<string, number>) => [...ends].map(([key, until]) => [key, Math.max(0, until - Date.now())]);

function keepNewest(ends: Map<string, number>, key: string, until: number): void {
  ends.delete(key);
  ends.set(key, until);
  const [oldest] = ends.keys();
  if (oldest !== undefined && ends.size > BOUNDS.watchedAddresses) ends.delete(oldest);
}

/** Every host keeps a copy of all bans, to enforce while Redis is away and to refill an empty one. */
export class Bans {
  readonly #lease: Lease;
  readonly #alone: SharedState;
  readonly #unsent = new Map<string, number>();
  #copy = new Map<string, number>();
  #version = { origin: "", revision: -1 };

  constructor(lease: Lease, alone: SharedState) {
    [this.#lease, this.#alone] = [lease, alone];
  }

  async strike(...[key, policy]: Parameters<SharedState["strike"]>): Promise<boolean> {
    const shared = await this.#lease.call("strike", { key, ...policy });
    if (shared === 1) keepNewest(this.#copy, key, Date.now() + policy.duration);
    if (shared !== undefined) return shared === 1;
    const banned = await this.#alone.strike(key, policy);
    if (banned) await this.ban(key, policy.duration);
    return banned;
  }

  async ban(key: string, duration: number): Promise<void> {
    const until = duration > 0 ? Date.now() + duration : 0;
    keepNewest(this.#copy, key, until);
    keepNewest(this.#unsent, key, until);
    const [sent] = await Promise.all([this.#lease.call("ban", { key, duration }), this.#alone.ban(key, 0)]);
    if (sent !== undefined) this.#confirm(key, until);
  }

  async isBanned(key: string): Promise<boolean> {
    const shared = await this.#lease.call("isBanned", { key });
    return shared === undefined ? (this.#copy.get(key) ?? 0) > Date.now() : shared === 1;
  }

  async list(): Promise<Ban[]> {
    await this.refresh();
    return [...this.#copy].flatMap(([key, until]) => (until > Date.now() ? [{ key, until }] : []));
  }

  async refresh(): Promise<void> {
    const [origin = "", revision = 0, list] = (await this.#lease.call("bans", this.#version)) ?? [];
    if (!list) return;
    this.#version = { origin, revision };
    this.#copy = new Map([...list.map(([key, left]) => [key, Date.now() + left] as const), ...this.#unsent]);
  }

  async restore(): Promise<void> {
    const unsent = new Map(this.#unsent);
    const input = { ...this.#version, known: timeLeft(this.#copy), unsent: timeLeft(unsent) };
    if ((await this.#lease.call("restoreBans", input)) === undefined) return;
    for (const [key, until] of unsent) this.#confirm(key, until);
  }

  #confirm(key: string, until: number): void {
    if (this.#unsent.get(key) === until) this.#unsent.delete(key);
  }
}
