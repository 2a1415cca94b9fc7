import { StorageError, toStorageError, type Download } from "@hawser/fs";
import { transferCalls } from "@hawser/native";
import { toNetworkLineEnds } from "@hawser/protocol";
import type { DataConnection } from "../data/data-connection.js";
import { ReplyError } from "../replies.js";
import type { Session } from "../session/session.js";
import type { Job } from "./run-transfer.js";
import { sendFromBuffers, sendWithoutCopying } from "./send-file.js";
import type { Transfer } from "./transfer.js";

// However large a storage's chunks are, progress is seen and TLS buffers stay small.
const MAX_WRITE = 256 * 1024;

/** Returns the bytes taken from the source. */
async function sendChunks(download: Download, ascii: boolean, connection: DataConnection, transfer: Transfer) {
  const lineEnds = ascii ? toNetworkLineEnds() : undefined;
  let taken = 0;
  for await (const chunk of download.chunks) {
    for (let at = 0; at < chunk.length; at += MAX_WRITE) {
      const piece = chunk.subarray(at, at + MAX_WRITE);
      const bytes = lineEnds?.convert(piece) ?? piece;
      await connection.write(bytes);
      transfer.advance(bytes.length);
    }
    taken += chunk.length;
    transfer.throwIfCancelled();
  }
  return taken;
}

/** Sends a source by the fastest way that it and the connection allow. */
export function downloadJob(session: Session, transfer: Transfer, download: Download, ascii: boolean): Job {
  const { settings, farewells } = session.services;
  const { file, size } = download;

  function send(connection: DataConnection): Promise<number> {
    if (ascii || !file || size === undefined) return sendChunks(download, ascii, connection, transfer);
    const calls = settings.zeroCopy === false || connection.encrypted ? undefined : transferCalls();
    const sending = { file, size, connection, transfer };
    return (calls ? sendWithoutCopying(sending, calls) : sendFromBuffers(sending)).catch((error: unknown) => {
      throw error instanceof ReplyError ? error : toStorageError(error);
    });
  }

  return {
    // Clients read the size from the brackets, for their progress bars.
    announcement: `Opening data connection${size === undefined || ascii ? "" : ` (${size} bytes)`}.`,
    async move(connection) {
      const sent = await send(connection);
      if (size !== undefined && sent < size) {
        throw new StorageError("failed", { text: "The file shrank while it was being sent." });
      }
      await connection.finishSending(farewells);
    },
    complete: () => download.close?.(),
    abandon: () => download.close?.(),
  };
}
