// Whose connection a socket is: its peer's, or that of the client that a trusted proxy names.
import type { Socket } from "node:net";
import { BOUNDS, parseProxyHeader, plainAddress, type ProxyHeader } from "@hawser/protocol";
import type { Logger } from "../logger.js";
import { asStream, BareSocket, type Accepted } from "./bare-socket.js";

export interface Origin {
  /** Stands in for the socket that was asked about. */
  readonly socket: Accepted;
  readonly address: string;
  readonly localAddress: string;
  /** The address that the client connected to, which behind a proxy is the proxy's. */
  readonly dialledAddress: string;
}

interface ProxyServices {
  readonly settings: { readonly isProxy: (address: string) => boolean };
  readonly logger: Logger;
}

const WARNING_INTERVAL = 60_000;

/** A trusted proxy has connected, and then sent nothing. */
class SilentProxyError extends Error {}

// For each server: when it last warned of a silent proxy, and how many have been dropped since.
const silences = new WeakMap<ProxyServices["settings"], { warnedAt: number; dropped: number }>();

/** Such a balancer fails every connection, so the warning comes at most once a minute. */
function warnOfSilence({ settings, logger }: ProxyServices, address: string): void {
  const { warnedAt, dropped } = silences.get(settings) ?? { warnedAt: -Infinity, dropped: 0 };
  const now = performance.now();
  if (now - warnedAt < WARNING_INTERVAL) return void silences.set(settings, { warnedAt, dropped: dropped + 1 });
  silences.set(settings, { warnedAt: now, dropped: 0 });
  logger.warn(
    { address, dropped: dropped + 1 },
    `A trusted proxy sent no PROXY header within ${BOUNDS.proxyHeaderTime / 1000} s. In FTP the server speaks first, ` +
      "so set the balancer to send the header on connecting, without waiting for the client's first bytes. " +
      "If it sends none, remove it from trustedProxies.",
  );
}

function readHeader(socket: Socket): Promise<ProxyHeader> {
  return new Promise((resolve, reject) => {
    let bytes = Buffer.alloc(0);
    const onTimeout = () => fail(new (bytes.length === 0 ? SilentProxyError : Error)("No PROXY header came in time."));
    const timer = setTimeout(onTimeout, BOUNDS.proxyHeaderTime);
    const onEnd = () => fail(new Error("The connection ended before its PROXY header."));
    function stop(): void {
      clearTimeout(timer);
      socket.off("readable", onReadable).off("end", onEnd).off("close", onEnd);
    }
    function fail(error: unknown): void {
      stop();
      reject(error);
    }
    function onReadable(): void {
      bytes = Buffer.concat([bytes, (socket.read() as Buffer | null) ?? Buffer.alloc(0)]);
      try {
        const header = parseProxyHeader(bytes, BOUNDS.proxyHeader);
        if (!header) return;
        stop();
        if (bytes.length > header.length) socket.unshift(bytes.subarray(header.length));
        // Node settles the removal of a "readable" listener only on the next tick.
        setImmediate(resolve, header);
      } catch (error) {
        fail(error);
      }
    }
    socket.on("readable", onReadable).on("end", onEnd).on("close", onEnd);
  });
}

/** `undefined` for a connection that has been dropped. Only a trusted proxy's connection takes any time. */
export function originOf(
  { settings, logger }: ProxyServices,
  socket: Accepted,
): Origin | undefined | Promise<Origin | undefined> {
  // An error closes the socket, and its owner acts on that.
  if (!(socket instanceof BareSocket)) socket.on("error", () => {});
  // It may have been reset before we came to it.
  if (socket.remoteAddress === undefined || socket.localAddress === undefined) return void socket.destroy();
  const address = plainAddress(socket.remoteAddress);
  const localAddress = plainAddress(socket.localAddress);
  if (!settings.isProxy(address)) return { socket, address, localAddress, dialledAddress: localAddress };
  const stream = asStream(socket);
  return readHeader(stream).then(
    ({ source = address, destination = localAddress }) => ({
      socket: stream,
      address: source,
      localAddress,
      dialledAddress: destination,
    }),
    (error: Error) => {
      if (error instanceof SilentProxyError) warnOfSilence({ settings, logger }, address);
      // A health check that only connects is no cause for a warning.
      logger[error instanceof SyntaxError ? "warn" : "debug"]({ address, reason: error.message }, "Connection refused");
      return void stream.destroy();
    },
  );
}
