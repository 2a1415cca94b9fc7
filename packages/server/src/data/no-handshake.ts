// Clients that start TLS with their first write, such as those written in Go, close an empty upload without a handshake.
import type { Socket } from "node:net";
import { toStorageError } from "@hawser/fs";
import type { Session } from "../session/session.js";

/** Resolves once the client has sent something, which stays unread, or the connection has ended. */
export function firstByteOrEnd(socket: Socket): Promise<void> {
  return new Promise((resolve) => {
    const done = () => {
      socket.off("readable", done).off("end", done).off("close", done);
      resolve();
    };
    if (socket.readableLength > 0 || socket.readableEnded || socket.destroyed) resolve();
    else socket.on("readable", done).on("end", done).on("close", done);
  });
}

/**
 * Whether a connection that closed without a byte may count as an empty upload. Nothing proves who closed it, or why.
 * So it may make an empty file, but not empty a file, finish an interrupted upload, or pass for a proof that is required.
 */
export async function mayBeEmptyUpload({ services, data, state, transfer, login }: Session): Promise<boolean> {
  const { requireSessionReuse, clientCertificates } = services.settings.tls ?? {};
  if (requireSessionReuse || clientCertificates === "required") return false;
  if (transfer?.path === undefined || data.verb === "APPE" || state.restartAt) return false;
  try {
    return (await login.require().storage.stat(transfer.path)).size === 0;
  } catch (error) {
    return toStorageError(error).kind === "not-found";
  }
}
