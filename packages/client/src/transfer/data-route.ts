// How a data connection comes about: EPSV or PASV, EPRT or PORT.
import { once } from "node:events";
import { createServer, isIPv4, type AddressInfo, type OnReadOpts, type Socket } from "node:net";
import {
  formatHostPort,
  networkProtocolOf,
  passiveEndpointIn,
  passivePortIn,
  plainAddress,
  type Reply,
} from "@hawser/protocol";
import type { Connection } from "../connection/connection.js";
import { dial } from "../connection/dial.js";
import { ignore } from "../connection/waiting.js";
import { ConnectionError, isUnknownCommand, malformed, PermanentError, unlessRefused } from "../errors.js";

// A firewall that understands only PASV drops the attempt, so it must not take the whole timeout.
const FIRST_TRY_TIMEOUT = 10_000;
// A server may give an unused port to another client.
const SPARE_PORT_LIFE = 1000;

export interface DataRoute {
  /** In active mode the server connects only after the transfer command. */
  readonly socket: Promise<Socket>;
  close(): void;
}

type Dialing = { onread?: OnReadOpts; signal?: AbortSignal };

/** Where data connections go, unless the user trusts a 227: its address is often private, and may be a third party's. */
const controlHost = ({ control, settings }: Connection) =>
  settings.proxy ? settings.host : (control.raw.remoteAddress ?? settings.host);

const hasPasv = (connection: Connection) =>
  connection.settings.proxy !== undefined || isIPv4(plainAddress(controlHost(connection)));

/** Only PASV can name another host. */
export function passiveVerb(connection: Connection): "EPSV" | "PASV" {
  const { knowledge, settings } = connection;
  const prefersPasv = knowledge.failed.has("EPSV") || settings.trustPassiveAddress;
  return prefersPasv && hasPasv(connection) ? "PASV" : "EPSV";
}

async function reach(connection: Connection, reply: Reply, dialing: Dialing & { timeout?: number }): Promise<Socket> {
  const { settings } = connection;
  const named = reply.code === 229 ? undefined : passiveEndpointIn(reply.text);
  const port = named?.port ?? passivePortIn(reply.text);
  if (port === undefined) throw malformed(reply.code === 229 ? "EPSV" : "PASV", reply);
  const host = controlHost(connection);
  const other = named && named.host !== "0.0.0.0" && named.host !== plainAddress(host) ? named.host : undefined;
  try {
    return await dial(settings, { host: (settings.trustPassiveAddress && other) || host, port }, dialing);
  } catch (error) {
    if (error instanceof ConnectionError && other && !settings.trustPassiveAddress) {
      error.message += `. The server named ${other}, which is used only with trustPassiveAddress (--trust-passive-address).`;
    }
    throw error;
  }
}

/** Connects to the spare port, or asks for one: by EPSV, and failing that by PASV. */
async function connectPassive(connection: Connection, command: string, dialing: Dialing): Promise<Socket> {
  const { control, settings, knowledge, sparePort } = connection;
  connection.sparePort = undefined;
  const timeout = Math.min(settings.timeout, hasPasv(connection) ? FIRST_TRY_TIMEOUT : Infinity);
  if (sparePort && performance.now() - sparePort.since < SPARE_PORT_LIFE) {
    const socket = await reach(connection, sparePort.reply, { ...dialing, timeout }).catch(ignore);
    if (socket) return socket;
  }
  async function ask(verb: "EPSV" | "PASV"): Promise<Reply> {
    // If a port is granted although PRET was refused, the transfer's own command will say why.
    const announced =
      knowledge.features.has("PRET") && control.ask(`PRET ${command}`).then(ignore, (why: unknown) => why);
    // It blocks, since a server may answer the next command while it is still opening the port.
    return control.ask(verb, knowledge.batches ? [227, 229] : [2], { blocks: true }).catch(async (error: unknown) => {
      const refusal = await announced;
      throw refusal && !isUnknownCommand(refusal) ? refusal : error;
    });
  }
  if (passiveVerb(connection) === "EPSV") {
    try {
      return await reach(connection, await ask("EPSV"), { ...dialing, timeout });
    } catch (error) {
      const pasvMayWork = error instanceof PermanentError || error instanceof ConnectionError;
      if (!hasPasv(connection) || !control.alive || !pasvMayWork) throw error;
    }
  }
  const socket = await reach(connection, await ask("PASV"), dialing);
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

export async function openRoute(
  connection: Connection,
  command: string,
  { onread, signal }: Dialing,
): Promise<DataRoute> {
  const { settings, protectsData } = connection;
  if (settings.active) return listenActive(connection);
  const dialing = { signal, onread: settings.proxy || protectsData ? undefined : onread };
  const socket = await connectPassive(connection, command, dialing);
  return { socket: Promise.resolve(socket), close: () => socket.destroy() };
}
