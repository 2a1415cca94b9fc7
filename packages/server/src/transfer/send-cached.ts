// Sends the start of a local file from the event loop, for as long as the kernel has it in its cache and the pace holds.
import type { OpenFile } from "@hawser/fs";
import { transferCalls } from "@hawser/native";
import { blameConnection, type DataConnection } from "../data/data-connection.js";
import { Pace } from "./pace.js";
import type { Transfer } from "./transfer.js";

// Bounds how long one call keeps the event loop.
const CACHED_BURST = 1024 * 1024;

export interface FileSending {
  readonly file: OpenFile & Required<Pick<OpenFile, "read" | "sendTo">>;
  readonly size: number;
  readonly connection: DataConnection;
  readonly transfer: Transfer;
}

/** Returns the bytes sent. */
export async function sendCached({ file, size, connection, transfer }: FileSending): Promise<number> {
  const calls = transferCalls();
  if (!connection.room || !calls) return 0;
  calls.keepQueueShort(connection.descriptor(), true);
  const pace = new Pace();
  let done = 0;
  for (let retried = false; done < size;) {
    const position = file.offset + done;
    const count = Math.min(CACHED_BURST, size - done, transfer.batch);
    let sent: number | undefined;
    try {
      sent = file.useIfCached?.(position, count, (descriptor) =>
        calls.sendFileNow(connection.descriptor(), descriptor, position, count),
      );
    } catch (error) {
      blameConnection(error as NodeJS.ErrnoException);
    }
    if (sent === undefined || (sent === 0 && retried)) break;
    retried = sent === 0;
    done += sent;
    const pause = transfer.advance(sent);
    if (pause) await pause;
    if (done === size || !pace.isBriskAfter(sent)) break;
    await connection.room();
  }
  // A thread comes back too seldom for that.
  if (done < size) calls.keepQueueShort(connection.descriptor(), false);
  return done;
}
