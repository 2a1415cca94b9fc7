import { once } from "node:events";
import { connect, isIP, type OnReadOpts, type Socket } from "node:net";
import type { Duplex } from "node:stream";
import type { ConnectionOptions, EphemeralKeyInfo, SecureContext, TLSSocket } from "node:tls";
import { percentDecode, type Endpoint } from "@hawser/protocol";
import { ConnectionError, messageOf, systemCodeOf } from "../errors.js";
import type { Settings } from "../options.js";
import { ignore, within } from "./waiting.js";

/** Loaded when it is needed, since that takes longer than a login in clear text. */
const nodeTls = () => process.getBuiltinModule("node:tls");

function parseProxy(proxy: string) {
  const url = URL.canParse(proxy) ? new URL(proxy) : undefined;
  if (!url?.hostname || !/^socks5h?:$/.test(url.protocol))
    throw new TypeError("A proxy looks like socks5://host:port.");
  return {
    type: 5 as const,
    host: url.hostname.replace(/^\[|\]$/g, ""),
    port: Number(url.port || 1080),
    userId: percentDecode(url.username) || undefined,
    password: percentDecode(url.password) || undefined,
  };
}

/** Connects directly or through the proxy. `onread` suits only a direct connection. */
export async function dial(
  settings: Settings,
  target: Endpoint,
  { onread, signal, timeout = settings.timeout }: { onread?: OnReadOpts; signal?: AbortSignal; timeout?: number },
): Promise<Socket> {
  const proxy = settings.proxy === undefined ? undefined : parseProxy(settings.proxy);
  const { host, port } = proxy ?? target;
  const socket = connect({ host, port, localAddress: settings.localAddress, noDelay: true, onread }).on(
    "error",
    ignore,
  );
  async function establish(): Promise<void> {
    await once(socket, "connect");
    if (!proxy) return;
    const { SocksClient } = await import("socks");
    await SocksClient.createConnection({ proxy, command: "connect", destination: target, existing_socket: socket });
  }
  try {
    await within(establish(), timeout, "an answer", signal);
    return socket;
  } catch (cause) {
    socket.destroy();
    signal?.throwIfAborted();
    throw unreachable(target, cause, proxy !== undefined);
  }
}

function unreachable({ host, port }: Endpoint, cause: unknown, proxied = false): ConnectionError {
  const where = `${host} port ${port}${proxied ? " through the proxy" : ""}`;
  return new ConnectionError(`Cannot connect to ${where}: ${messageOf(cause)}`, {
    timedOut: cause instanceof ConnectionError,
    code: systemCodeOf(cause),
    // The SOCKS library's errors carry the proxy's password.
    cause: proxied ? undefined : cause,
  });
}

const contexts = new WeakMap<Settings, Map<string | undefined, SecureContext>>();

/** With a `group`, only that one is offered, unless the user has chosen the groups. */
export function secureContextFor(settings: Settings, group: string | undefined): SecureContext {
  const { tls, trustPassiveAddress } = settings;
  if (tls?.secureContext) return tls.secureContext;
  // Another host's data port may take other groups.
  const ecdhCurve = tls?.ecdhCurve ?? (trustPassiveAddress ? undefined : group);
  const made = contexts.get(settings) ?? new Map<string | undefined, SecureContext>();
  const context = made.get(ecdhCurve) ?? nodeTls().createSecureContext({ ...tls, ecdhCurve });
  contexts.set(settings, made.set(ecdhCurve, context));
  return context;
}

/** Before TLS 1.3 the list of groups also limits certificates, and a wrong guess costs no round trip. */
export function groupOf(socket: TLSSocket): string | undefined {
  const key: Partial<EphemeralKeyInfo> | null =
    socket.getProtocol() === "TLSv1.3" ? socket.getEphemeralKeyInfo() : null;
  return key?.type === "ECDH" ? key.name : undefined;
}

/** Data connections name the same host as the control connection, or recent Node does not resume its session. */
export function beginTls(
  settings: Settings,
  socket: Duplex,
  extra: ConnectionOptions & { onread?: OnReadOpts },
): TLSSocket {
  const { host, tls } = settings;
  const options = { servername: isIP(host) ? undefined : host, ...tls, host, socket, ...extra };
  return nodeTls().connect(options).on("error", ignore);
}

export async function finishTls(socket: TLSSocket, timeout: number, signal?: AbortSignal): Promise<void> {
  const secured = new Promise((resolve, reject) => {
    socket.once("secureConnect", resolve).once("error", reject);
    socket.once("close", () => reject(new Error("the connection closed")));
  });
  try {
    await within(secured, timeout, "the server", signal);
  } catch (cause) {
    socket.destroy();
    signal?.throwIfAborted();
    const timedOut = cause instanceof ConnectionError;
    const reason = (cause as { reason?: string }).reason ?? messageOf(cause);
    throw new ConnectionError(`The TLS handshake failed: ${reason}`, { cause, timedOut });
  }
}
