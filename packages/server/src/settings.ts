import { addressFilter, checkUploadSettings } from "@hawser/auth";
import type { ReadableStorage } from "@hawser/fs";
import { textCodec, type TextCodec } from "@hawser/protocol";
import { announcer } from "./sockets/announced-address.js";
import type { ActiveOptions, BanOptions, Limits, PassiveOptions, ServerOptions, UploadOptions } from "./options.js";

const MAX_TIMER = 2 ** 31 - 1;

export const DEFAULT_LIMITS: Required<Limits> = {
  connections: 10_000,
  connectionsPerIp: 0,
  loginAttempts: 3,
  failedLoginDelay: 3000,
  idleTimeout: 300_000,
  loginTimeout: 60_000,
  handshakeTimeout: 30_000,
  dataConnectTimeout: 30_000,
  stallTimeout: 300_000,
  storageTimeout: 60_000,
  transferMemory: 256 * 1024 * 1024,
  downloadRate: 0,
  uploadRate: 0,
  connectionDownloadRate: 0,
  connectionUploadRate: 0,
};

/** The options, checked and with their defaults filled in. */
export interface Settings extends Omit<ServerOptions<ReadableStorage>, "limits"> {
  readonly banner: NonNullable<ServerOptions["banner"]>;
  readonly limits: Required<Limits>;
  readonly bans?: Required<BanOptions>;
  readonly codec: TextCodec;
  readonly admits: (address: string) => boolean;
  readonly isProxy: (address: string) => boolean;
  readonly announcedAddress: ReturnType<typeof announcer>;
}

function resolveLimits(given: Limits = {}): Required<Limits> {
  const limits = { ...DEFAULT_LIMITS };
  for (const name of Object.keys(limits) as (keyof Limits)[]) {
    const value = given[name] ?? limits[name];
    if (typeof value !== "number" || !(value >= 0)) {
      throw new RangeError(`limits.${name} must be a number of zero or more, not ${String(value)}.`);
    }
    // Node fires a longer timer at once.
    limits[name] = /(Rate|Memory)$/.test(name) ? value : Math.min(value, MAX_TIMER);
  }
  return limits;
}

function checkPorts({ ports }: PassiveOptions): void {
  if (!ports) return;
  const { from, to } = ports;
  if (!Number.isInteger(from) || !Number.isInteger(to) || from < 1 || to > 65535 || from > to) {
    throw new RangeError(`The passive ports ${from}-${to} are not a range within 1-65535.`);
  }
}

function checkSourcePort({ sourcePort = 0 }: ActiveOptions = {}): void {
  if (!Number.isInteger(sourcePort) || sourcePort < 0 || sourcePort > 65535) {
    throw new RangeError(`active.sourcePort must be a port within 1-65535, not ${String(sourcePort)}.`);
  }
}

function checkUploads({ keepParts = 1, unconfirmed }: UploadOptions = {}): void {
  checkUploadSettings({ unconfirmed });
  if (typeof keepParts !== "number" || !(keepParts > 0)) {
    throw new RangeError(`uploads.keepParts must be a number of milliseconds above zero, not ${String(keepParts)}.`);
  }
}

export function resolveSettings(options: ServerOptions<ReadableStorage>): Settings {
  if (typeof options.authenticator?.authenticate !== "function") {
    throw new TypeError("A server needs an authenticator, such as userTable([...]) from @hawser/auth.");
  }
  const { passive = {}, bans } = options;
  checkPorts(passive);
  checkSourcePort(options.active);
  checkUploads(options.uploads);
  return {
    ...options,
    banner: options.banner ?? "Hawser ready.",
    limits: resolveLimits(options.limits),
    bans: bans && {
      failures: bans.failures ?? 10,
      within: bans.within ?? 600_000,
      duration: bans.duration ?? 3600_000,
    },
    admits: addressFilter(options),
    isProxy: options.trustedProxies ? addressFilter({ allow: options.trustedProxies }) : () => false,
    codec: textCodec(options.encoding ?? "utf8"),
    announcedAddress: announcer(passive),
  };
}
