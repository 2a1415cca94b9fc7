// Whose connection a socket is: its peer's, or that of the client that a trusted proxy names.
import type { Socket } from "node:net";
import { BOUNDS, parseProxyHeader, plainAddress, type ProxyHeader } from "@hawser/protocol";
import type { Services } from "./services.js";

export interface Origin {
  readonly address: string;
  readonly localAddress: string;
  /** The address that the client connected to, which behind a proxy is the proxy's. */
  readonly dialledAddress: string;
}

function readHeader(socket: Socket): Promise<ProxyHeader> {
  return new Promise((resolve, reject) => {
    let bytes = Buffer.alloc(0);
    const timer = setTimeout(() => fail(new Error("No PROXY header came in time.")), BOUNDS.proxyHeaderTime);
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

/** `undefined` for a connection that must be dropped. Only a trusted proxy's connection takes any time. */
export function originOf(
  { settings, logger }: Pick<Services, "settings" | "logger">,
  socket: Socket,
): Origin | undefined | Promise<Origin | undefined> {
  // An error closes the socket, and its owner acts on that.
  socket.on("error", () => {});
  // It may have been reset before we came to it.
  if (socket.remoteAddress === undefined || socket.localAddress === undefined) return undefined;
  const [address, localAddress] = [plainAddress(socket.remoteAddress), plainAddress(socket.localAddress)];
  if (!settings.isProxy(address)) return { address, localAddress, dialledAddress: localAddress };
  return readHeader(socket).then(
    ({ source = address, destination = localAddress }) => ({
      address: source,
      localAddress,
      dialledAddress: destination,
    }),
    // A health check that only connects is no cause for a warning.
    (error: Error) =>
      void logger[error instanceof SyntaxError ? "warn" : "debug"](
        { address, reason: error.message },
        "Connection refused",
      ),
  );
}
