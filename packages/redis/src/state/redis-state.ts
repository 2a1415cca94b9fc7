import { localState, type Admission, type Claim, type Logger, type SharedState } from "@hawser/server";
import { keyPrefix } from "../connection.js";
import { checkDuration, Link } from "../link.js";
import { periodic } from "../periodic.js";
import type { RedisSettings } from "../settings.js";
import { Bans } from "./bans.js";
import { Lease } from "./lease.js";
import { Quotas } from "./quotas.js";

const DEFAULT_LEASE = 15_000;
const LONGEST_HEARTBEAT = 1000;

export interface RedisStateOptions {
  readonly logger?: Logger;
  /** Milliseconds until what a silent host holds comes back. The default is 15 seconds. */
  readonly lease?: number;
  /** Milliseconds of silence after which Redis counts as away. The default is 2 seconds. */
  readonly timeout?: number;
}

export interface RedisState extends SharedState, AsyncDisposable {
  /** Resolves after the first attempt to reach Redis, whether or not that worked. */
  readonly ready: Promise<void>;
  /** Gives back everything that this host holds. */
  close(): Promise<void>;
}

async function acquire(lease: Lease, claims: readonly Claim[]): Promise<Admission> {
  const shared = await lease.call("acquire", { claims });
  const full = claims[shared ?? claims.findIndex(({ key, limit }) => lease.held(`place:${key}`) >= limit)];
  if (full) return { granted: false, key: full.key };
  const amounts = claims.map(({ key }) => [`place:${key}`, 1] as const);
  return { granted: true, release: lease.hold(amounts, shared !== undefined) };
}

/** Counts over all hosts with the same Redis and prefix, and within this host while Redis is away. One per host. */
export function redisState(settings: RedisSettings, options: RedisStateOptions = {}): RedisState {
  const duration = checkDuration("lease", options.lease ?? DEFAULT_LEASE);
  const link = new Link(settings, options.timeout);
  const lease = new Lease(link, keyPrefix(settings), duration, options.logger);
  const alone = localState();
  const [bans, quotas] = [new Bans(lease, alone), new Quotas(lease, alone)];
  const heartbeat = periodic(Math.min(LONGEST_HEARTBEAT, duration / 4), async () => {
    await lease.keep(() => Promise.all([bans.restore(), quotas.restore()]));
    await bans.refresh();
  });
  link.onConnect(() => {
    lease.distrust();
    void heartbeat.now();
  });
  const ready = heartbeat.now();

  async function close(): Promise<void> {
    heartbeat.stop();
    await lease.end();
    link.close();
  }

  return {
    ready,
    acquire: (claims) => ready.then(() => acquire(lease, claims)),
    strike: (key, policy) => ready.then(() => bans.strike(key, policy)),
    ban: (key, time) => ready.then(() => bans.ban(key, time)),
    isBanned: (key) => ready.then(() => bans.isBanned(key)),
    bans: () => ready.then(() => bans.list()),
    async pace(rates, bytes) {
      await ready;
      return Number((await lease.call("pace", { rates, bytes })) ?? (await alone.pace(rates, bytes)));
    },
    reserve: (quota, least, most, spent) => ready.then(() => quotas.reserve(quota, least, most, spent)),
    addUsage: (key, bytes, freed) => ready.then(() => quotas.addUsage(key, bytes, freed)),
    setUsage: (key, measured, added, partial) => ready.then(() => quotas.setUsage(key, measured, added, partial)),
    close,
    [Symbol.asyncDispose]: close,
  };
}
