import { createSecureContext } from "node:tls";

/** Certificates and keys are PEM text. */
export interface RedisTls {
  readonly ca?: string;
  readonly cert?: string;
  readonly key?: string;
  /** The name that Redis's certificate must have, if that is not the one connected to. */
  readonly servername?: string;
}

/** Exactly one of `url`, `sentinel` and `cluster` says where Redis is. Nodes are written `host:port`. */
export interface RedisOptions {
  readonly url?: string;
  readonly sentinel?: {
    /** The name under which the Sentinels watch the master. */
    readonly name: string;
    readonly nodes: readonly string[];
    readonly username?: string;
    readonly password?: string;
  };
  readonly cluster?: { readonly nodes: readonly string[] };
  /** Hosts with the same prefix share everything. The default is `hawser`. */
  readonly prefix?: string;
  readonly username?: string;
  readonly password?: string;
  readonly tls?: boolean | RedisTls;
}

/** A `redis://` or `rediss://` URL, or plain JSON. */
export type RedisSettings = string | RedisOptions;

const DEFAULT_PORT = 6379;
const DEFAULT_SENTINEL_PORT = 26379;

const addressOf = ({ hostname, port }: URL, defaultPort: number) => ({
  host: hostname.replace(/^\[|\]$/g, ""),
  port: Number(port || defaultPort),
});

// No message here quotes a URL or a node, since either may hold a password.
function parseUrl(text: string) {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url?.hostname || !/^rediss?:$/.test(url.protocol) || !/^(\/\d*)?$/.test(url.pathname) || url.search + url.hash) {
    throw new RangeError(
      "A Redis URL has the form redis://[user:password@]host[:port][/database], or rediss:// for TLS.",
    );
  }
  try {
    const [username, password] = [url.username, url.password].map(decodeURIComponent);
    const [db, secure] = [Number(url.pathname.slice(1)), url.protocol === "rediss:"];
    return { address: addressOf(url, DEFAULT_PORT), username, password, db, secure };
  } catch {
    throw new RangeError("In a Redis URL's user or password, write % as %25.");
  }
}

function parseNodes(setting: string, nodes: readonly string[], defaultPort: number) {
  if (!nodes?.length) throw new RangeError(`Redis's ${setting} needs at least one node.`);
  return nodes.map((node, at) => {
    if (/[@/?#]/.test(node) || !node || !URL.canParse(`redis://${node}`)) {
      throw new RangeError(`Node ${at + 1} of Redis's ${setting} does not have the form host:port.`);
    }
    return addressOf(new URL(`redis://${node}`), defaultPort);
  });
}

function checkTls({ ca, cert, key, servername }: RedisTls): RedisTls {
  for (const [name, text] of Object.entries({ ca, cert, key })) {
    if (text?.includes("-----BEGIN ") === false) throw new RangeError(`Redis's tls.${name} is not PEM text.`);
  }
  if (!cert !== !key) throw new RangeError("Redis's tls.cert and tls.key go together.");
  try {
    createSecureContext({ ca, cert, key });
  } catch (cause) {
    throw new RangeError(`Redis's tls settings cannot be used: ${(cause as Error).message}`, { cause });
  }
  return { ca, cert, key, ...(servername && { servername }) };
}

export function resolveSettings(settings: RedisSettings) {
  const options: RedisOptions = typeof settings === "string" ? { url: settings } : settings;
  const { sentinel, cluster, prefix = "hawser" } = options;
  if ([options.url, sentinel, cluster].filter((given) => given !== undefined).length !== 1) {
    throw new RangeError("Redis needs exactly one of url, sentinel and cluster.");
  }
  if (!/^[\w.:-]+$/.test(prefix)) {
    throw new RangeError(`A Redis prefix has letters, digits and . : _ - only, unlike ${JSON.stringify(prefix)}.`);
  }
  if (sentinel && !sentinel.name) throw new RangeError("Redis's sentinel needs the name of the master.");
  const url = options.url === undefined ? undefined : parseUrl(options.url);
  if (url?.secure && options.tls === false) throw new RangeError("A rediss:// URL contradicts tls: false.");
  const tls = options.tls ?? url?.secure;
  return {
    prefix,
    address: url?.address,
    sentinel: sentinel && { ...sentinel, nodes: parseNodes("sentinel", sentinel.nodes, DEFAULT_SENTINEL_PORT) },
    cluster: cluster && parseNodes("cluster", cluster.nodes, DEFAULT_PORT),
    login: {
      username: options.username || url?.username || undefined,
      password: options.password || url?.password || undefined,
      db: url?.db ?? 0,
      tls: tls ? checkTls(tls === true ? {} : tls) : undefined,
    },
  };
}

/** Throws if the settings cannot be used. Connects to nothing. */
export function checkRedisSettings(settings: RedisSettings): void {
  resolveSettings(settings);
}
