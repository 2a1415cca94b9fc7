// How a data connection comes about: EPSV or PASV, EPRT or PORT.
import { once } from "node:events";
import { createServer, isIPv4, type AddressInfo, type OnReadOpts, type Socket } from "node:net";
import { formatHostPort, networkProtocolOf, passiveEndpointIn, passivePortIn, plainAddress } from "@hawser/protocol";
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

async function dialPassive(connection: Connection, dialing: Dialing): Promise<Socket> {
  const { control, settings, knowledge } = connection;
  // Whatever address a 227 names: it is often private, and may be a third party's.
  const host = settings.proxy ? settings.host : (control.raw.remoteAddress ?? settings.host);
  const hasPasv = settings.proxy !== undefined || isIPv4(plainAddress(host));
  if (!hasPasv || !knowledge.failed.has("EPSV")) {
    try {
      const reply = await control.ask("EPSV");
      const port = passivePortIn(reply.text);
      if (port === undefined) throw malformed("EPSV", reply);
      const timeout = Math.min(settings.timeout, hasPasv ? FIRST_EPSV_TIMEOUT : Infinity);
      return await dial(settings, { host, port }, { ...dialing, timeout });
    } catch (error) {
      if (!hasPasv || !control.alive || !(error instanceof PermanentError || error instanceof ConnectionError))
        throw error;
    }
  }
  const reply = await control.ask("PASV");
  const port = passiveEndpointIn(reply.text)?.port;
  if (port === undefined) throw malformed("PASV", reply);
  const socket = await dial(settings, { host, port }, dialing);
  knowledge.failed.add("EPSV");
  return socket;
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
  const socket = await dialPassive(connection, { signal, onread: settings.proxy || protectsData ? undefined : onread });
  return { socket: Promise.resolve(socket), close: () => socket.destroy() };
}
