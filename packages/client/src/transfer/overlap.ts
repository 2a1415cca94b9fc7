// Beginning the next transfer while this one runs, which saves a round trip for each file.
import type { Reply } from "@hawser/protocol";
import type { Connection } from "../connection/connection.js";
import { ConnectionError, FtpError, UnexpectedReplyError } from "../errors.js";

// These leave a command unread until the transfer before it is over. Others refuse it, or drop the transfer.
const PATIENT_SERVERS = /\b(vsFTPd|Hawser)\b/;
const DATA_CONNECTION_FAILED = new Set<unknown>([425, 426]);

export const mayOverlap = ({ knowledge, settings, welcome }: Connection) =>
  knowledge.batches === true &&
  knowledge.overlaps !== false &&
  !knowledge.features.has("PRET") &&
  !settings.active &&
  PATIENT_SERVERS.test(welcome);

const grantsPort = ({ code }: Reply) => code === 227 || code === 229;

/** Keeps the port for the next transfer. Throws if the two replies cannot have come in the order of their commands. */
export function acceptSparePort(connection: Connection, closing: Reply, reply: Reply): void {
  const { knowledge } = connection;
  if (grantsPort(closing) || (reply.code < 400 && !grantsPort(reply))) {
    throw new UnexpectedReplyError("A reply came out of turn.", { reply });
  }
  if (grantsPort(reply)) connection.sparePort = { reply, since: performance.now() };
  if (grantsPort(reply) && closing.code < 300) knowledge.overlaps ??= true;
  // The server is short of ports, and asking ahead holds each for longer.
  if (reply.code === 425) knowledge.overlaps = false;
}

/** Whether overlapping may be why a transfer failed. A gateway may pass on a greeting, and yet take one command at a time. */
export function castsDoubt(error: unknown, onTrial: boolean): boolean {
  if (error instanceof UnexpectedReplyError) return true;
  return (
    onTrial &&
    (error instanceof ConnectionError || (error instanceof FtpError && DATA_CONNECTION_FAILED.has(error.code)))
  );
}
