import type { ConnectionOptions } from "node:tls";
import { percentDecode, textCodec, type TextCodec } from "@hawser/protocol";
import { netrcLogin } from "./netrc.js";

export interface RetryOptions {
  /** Tries after the first. Default 5. */
  readonly attempts?: number;
  /** The same, until the first login has succeeded. Default: `attempts`. */
  readonly connectAttempts?: number;
  /** Milliseconds before the first of them, doubled for each further one. Default 500. */
  readonly delay?: number;
  /** Default 30 seconds. */
  readonly maxDelay?: number;
}

export interface ConnectOptions {
  readonly host?: string;
  /** Default 21, or 990 with implicit TLS. */
  readonly port?: number;
  /** Default `anonymous`. */
  readonly user?: string;
  /** A function is called when the server asks, if the URL and `.netrc` gave none. */
  readonly password?: string | (() => string | Promise<string>);
  /** Sent if the server asks for ACCT. */
  readonly account?: string;
  /** Take what is missing from `~/.netrc`, or from this file. */
  readonly netrc?: boolean | string;
  /** The directory to start in. */
  readonly directory?: string;
  readonly secure?: "explicit" | "implicit" | false;
  /** Node's TLS options, such as `ca`, or `cert` and `key` for a client certificate. */
  readonly tls?: Omit<ConnectionOptions, "host" | "port" | "path" | "socket" | "session">;
  /** Have the server make the data connections. */
  readonly active?: boolean;
  /** Make data connections to the address that PASV names, for a server whose data comes from another host. */
  readonly trustPassiveAddress?: boolean;
  /** The address to connect from. */
  readonly localAddress?: string;
  /** `socks5://[user:password@]host[:port]`. The proxy resolves the server's name. */
  readonly proxy?: string;
  /** Milliseconds of silence to put up with. Default 30 seconds; 0 waits for ever. */
  readonly timeout?: number;
  /** The encoding of names. Default UTF-8. */
  readonly encoding?: string;
  /** Reconnect, and resume transfers. */
  readonly retry?: boolean | RetryOptions;
  /** Gets every command and reply, without the password. */
  readonly trace?: (line: string) => void;
  /** Cancels connecting. */
  readonly signal?: AbortSignal;
}

export interface Settings extends Omit<ConnectOptions, "retry" | "signal"> {
  readonly host: string;
  readonly port: number;
  readonly user: string;
  readonly timeout: number;
  readonly codec: TextCodec;
  readonly retry: Required<RetryOptions>;
}

export const MAX_TIMER = 2 ** 31 - 1;
const SCHEMES: Readonly<Record<string, ConnectOptions["secure"]>> = {
  "ftp:": false,
  "ftpes:": "explicit",
  "ftps:": "implicit",
};

function fromUrl(given: string | URL): ConnectOptions {
  // The URL itself stays out of the message, since it may hold a password.
  const url = URL.canParse(String(given)) ? new URL(given) : undefined;
  if (!url?.hostname || !(url.protocol in SCHEMES)) {
    throw new TypeError(
      "The URL must look like ftp://host, ftpes://host (explicit TLS) or ftps://host (implicit TLS).",
    );
  }
  return {
    host: url.hostname.replace(/^\[|\]$/g, ""),
    port: url.port ? Number(url.port) : undefined,
    user: percentDecode(url.username) || undefined,
    password: percentDecode(url.password) || undefined,
    directory: percentDecode(url.pathname.slice(1)) || undefined,
    secure: SCHEMES[url.protocol],
  };
}

export async function resolveSettings(url: string | URL | undefined, options: ConnectOptions): Promise<Settings> {
  const inUrl = url === undefined ? {} : fromUrl(url);
  const stated = Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
  const given: ConnectOptions = { ...inUrl, ...stated };
  const { host, secure, netrc, timeout = 30_000, retry } = given;
  if (!host) throw new TypeError("Give a URL, or a host.");
  // `secure: true` must not end in clear text, nor pick one kind of TLS by chance.
  if (secure && secure !== "explicit" && secure !== "implicit") {
    throw new TypeError('secure must be "explicit", "implicit" or false.');
  }
  if (given.active && given.proxy) throw new TypeError("Active mode does not work through a proxy.");
  if (!(timeout >= 0)) throw new RangeError("timeout must be a number of milliseconds.");
  const saved = netrc ? await netrcLogin(netrc, host, given.user) : undefined;
  const ask = typeof options.password === "function" ? options.password : undefined;
  let asked: Promise<string> | undefined;
  const known = (ask ? inUrl.password : given.password) ?? saved?.password;
  const policy = (typeof retry === "object" && retry) || {};
  const { attempts = retry ? 5 : 0, connectAttempts = attempts, delay = 500, maxDelay = 30_000 } = policy;
  if (![attempts, connectAttempts, delay, maxDelay].every((number) => number >= 0)) {
    throw new RangeError("retry takes numbers of 0 or more.");
  }
  return {
    ...given,
    host,
    port: given.port ?? (secure === "implicit" ? 990 : 21),
    user: given.user ?? saved?.login ?? "anonymous",
    password: known ?? (ask && (() => (asked ??= Promise.resolve(ask())))),
    account: given.account ?? saved?.account,
    timeout: Math.min(timeout || MAX_TIMER, MAX_TIMER),
    codec: textCodec(given.encoding ?? "utf8"),
    retry: { attempts, connectAttempts, delay, maxDelay: Math.min(maxDelay, MAX_TIMER) },
  };
}
