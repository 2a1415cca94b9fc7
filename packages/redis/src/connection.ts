import { Cluster, Redis, type RedisOptions } from "ioredis";
import { resolveSettings, type RedisSettings } from "./settings.js";

export type { RedisSettings };
export type RedisClient = Redis | Cluster;

/** How a client treats commands. By default they wait for Redis without end, as BullMQ's workers need. */
export type ClientOptions = Pick<
  RedisOptions,
  | "autoResendUnfulfilledCommands"
  | "autoResubscribe"
  | "commandTimeout"
  | "enableOfflineQueue"
  | "lazyConnect"
  | "maxRetriesPerRequest"
  | "socketTimeout"
>;

const FORMAT_VERSION = 1;
const CONNECT_TIMEOUT = 2000;
const DISCONNECT_TIMEOUT = 100;
const SLOTS_INTERVAL = 2000;

const retryDelay = (attempt: number) => Math.min(attempt * 50, 1000);

/** What every key starts with, such as `{hawser}:v1`. The braces keep all keys in one slot of a Redis Cluster. */
export const keyPrefix = (settings: RedisSettings) => `{${resolveSettings(settings).prefix}}:v${FORMAT_VERSION}`;

/** A client that reconnects for ever. The caller listens for `error`, and ends it with `disconnect()`. */
export function createClient(settings: RedisSettings, options: ClientOptions = {}): RedisClient {
  const { address, sentinel, cluster, login } = resolveSettings(settings);
  const { enableOfflineQueue = true, lazyConnect = false, ...perNode } = options;
  const node = {
    ...login,
    connectTimeout: CONNECT_TIMEOUT,
    disconnectTimeout: DISCONNECT_TIMEOUT,
    maxRetriesPerRequest: null,
    ...perNode,
  };
  if (cluster) {
    const client = new Cluster(cluster, {
      redisOptions: node,
      enableOfflineQueue,
      lazyConnect,
      clusterRetryStrategy: retryDelay,
      slotsRefreshInterval: SLOTS_INTERVAL,
      // A Cluster client has its own way of sending a command twice.
      ...(options.autoResendUnfulfilledCommands === false && { retryDelayOnFailover: 0, retryDelayOnClusterDown: 0 }),
      // Certificates name hosts, so the names must reach TLS unresolved.
      dnsLookup: (host, done) => done(null, host),
    });
    // Without a queue, commands fail while a node connects, as they would just after their slot has moved to it.
    if (!enableOfflineQueue) client.on("+node", (added: Redis) => void added.connect().catch(() => {}));
    return client;
  }
  return new Redis({
    ...node,
    ...address,
    enableOfflineQueue,
    lazyConnect,
    retryStrategy: retryDelay,
    // A master that was demoted keeps its connections; a new one finds its successor.
    reconnectOnError: ({ message }) => message.startsWith("READONLY"),
    ...(sentinel && {
      name: sentinel.name,
      sentinels: sentinel.nodes,
      sentinelUsername: sentinel.username,
      sentinelPassword: sentinel.password,
      sentinelCommandTimeout: CONNECT_TIMEOUT,
      sentinelRetryStrategy: retryDelay,
      // A master that was replaced while it is healthy takes writes for another ten seconds, which are then lost.
      failoverDetector: true,
      sentinelReconnectStrategy: retryDelay,
      sentinelTLS: login.tls,
      enableTLSForSentinelMode: login.tls !== undefined,
    }),
  });
}
