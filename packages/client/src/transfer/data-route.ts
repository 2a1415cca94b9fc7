// How a data connection comes about: EPSV or PASV, EPRT or PORT.
import { once } from "node:events";
import { createServer, isIPv4, type AddressInfo, type OnReadOpts, type Socket } from "node:net";
import {
  formatHostPort,
  networkProtocolOf,
  passiveEndpointIn,
  passivePortIn,
  plainAddress,
  type Endpoint,
  type Reply,
} from "@hawser/protocol";
import type { Connection } from "../connection/connection.js";
import { dial } from "../connection/dial.js";
import { ignore } from "../connection/waiting.js";
import { ConnectionError, malformed, PermanentError, unlessRefused } from "../errors.js";

// A firewall that understands only PASV drops the attempt, so it must not take the whole timeout.
const FIRST_EPSV_TIMEOUT = 10_000;

export interface DataRoute {
  /** In active mode the server connects only after the transfer command. */
  readonly socket: Promise<Socket>;
  close(): void;
}

type Dialing = { onread?: OnReadOpts; signal?: AbortSignal };

/** Whatever address a 227 names is ignored: it is often private, and may be a third party's. */
export const passiveHost = ({ control, settings }: Connection) =>
  settings.proxy ? settings.host : (control.raw.remoteAddress ?? settings.host);

export const passiveVerb = ({ knowledge }: Connection) => (knowledge.failed.has("EPSV") ? "PASV" : "EPSV");

export function portIn(verb: "EPSV" | "PASV", reply: Reply): number {
  const port = verb === "EPSV" ? passivePortIn(reply.text) : passiveEndpointIn(reply.text)?.port;
  if (port === undefined) throw malformed(verb, reply);
  return port;
}

/** Asks for a port and has `reach` connect to it: by EPSV, and failing that by PASV. */
export async function reachPassive<T>(
  connection: Connection,
  reach: (target: Endpoint, timeout: number) => Promise<T>,
): Promise<T> {
  const { control, settings, knowledge } = connection;
  const host = passiveHost(connection);
  const hasPasv = settings.proxy !== undefined || isIPv4(plainAddress(host));
  if (!hasPasv || !knowledge.failed.has("EPSV")) {
    try {
      const port = portIn("EPSV", await control.ask("EPSV"));
      return await reach({ host, port }, Math.min(settings.timeout, hasPasv ? FIRST_EPSV_TIMEOUT : Infinity));
    } catch (error) {
      if (!hasPasv || !control.alive || !(error instanceof PermanentError || error instanceof ConnectionError))
        throw error;
    }
  }
  const reached = await reach({ host, port: portIn("PASV", await control.ask("PASV")) }, settings.timeout);
  knowledge.failed.add("EPSV");
  return reached;
}

async function announce({ control, knowledge }: Connection, host: string, port: number): Promise<void> {
  const extended = `EPRT |${networkProtocolOf(host)}|${host.replace(/%.*/, "")}|${port}|`;
  if (!isIPv4(host)) return void (await control.ask(extended));
  if (!knowledge.failed.has("EPRT") && (await unlessRefused(control.ask(extended)))) return;
  await control.ask(`PORT ${formatHostPort({ host, port })}`);
  knowledge.failed.add("EPRT");
}

async function listenActive(connection: Connection): Promise<DataRoute> {
  const { localAddress, remoteAddress } = connection.control.raw;
  if (localAddress === undefined) throw new ConnectionError("The connection is closed.");
  const listener = createServer({ pauseOnConnect: true, noDelay: true });
  let accepted: Socket | undefined;
  const socket = new Promise<Socket>((resolve) => {
    listener.on("connection", (candidate) => {
      candidate.on("error", ignore);
      if (accepted || candidate.remoteAddress !== remoteAddress) return void candidate.destroy();
      listener.close();
      resolve((accepted = candidate));
    });
  });
  const close = () => {
    listener.close();
    accepted?.destroy();
  };
  try {
    await once(listener.listen({ host: localAddress, port: 0, exclusive: true }), "listening");
    await announce(
      connection,
      plainAddress(localAddress),
      (listener.on("error", ignore).address() as AddressInfo).port,
    );
    return { socket, close };
  } catch (error) {
    close();
    throw error;
  }
}

export async function openRoute(connection: Connection, { onread, signal }: Dialing): Promise<DataRoute> {
  const { settings, protectsData } = connection;
  if (settings.active) return listenActive(connection);
  const dialing = { signal, onread: settings.proxy || protectsData ? undefined : onread };
  const socket = await reachPassive(connection, (target, timeout) => dial(settings, target, { ...dialing, timeout }));
  return { socket: Promise.resolve(socket), close: () => socket.destroy() };
}
