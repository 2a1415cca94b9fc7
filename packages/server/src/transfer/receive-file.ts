// The fast ways to receive a local file: splice(2) from the socket on a disk thread, and writes from reused buffers.
import type { OpenFile, Upload } from "@hawser/fs";
import type { SocketFileCalls } from "@hawser/native";
import type { DataConnection } from "../data/data-connection.js";
import { lendSocket } from "./lend-socket.js";
import type { Transfer } from "./transfer.js";

// With less than this waiting, the sender is the bottleneck and one ordinary write is cheaper.
const WORTH_SPLICING = 32 * 1024;
const BURST = 16 * 1024 * 1024;

type Append = NonNullable<OpenFile["append"]>;

async function splice(append: Append, connection: DataConnection, transfer: Transfer, calls: SocketFileCalls) {
  // The read that found the socket ready has taken the first bytes.
  const first = connection.take(transfer.batch);
  const most =
    connection.buffered > 0 || first.length < WORTH_SPLICING ? 0 : Math.min(BURST, transfer.batch - first.length);
  if (most === 0) return append(first).then(() => first.length);
  const resume = connection.holdReading();
  try {
    const appendFrom = (socket: number | undefined) =>
      append(first, socket === undefined ? undefined : { socket, most });
    return first.length + (await lendSocket(connection, calls, appendFrom));
  } finally {
    resume?.();
  }
}

async function writeRecords(append: Append, records: Buffer[]): Promise<number> {
  const joined = records.length === 1 && records[0] ? records[0] : Buffer.concat(records);
  await append(joined);
  return joined.length;
}

/** Writes straight to the upload's file: by splice where there are `calls`, and otherwise from the connection's buffers. */
export async function receiveIntoFile(
  upload: Upload,
  append: Append,
  connection: DataConnection,
  transfer: Transfer,
  calls?: SocketFileCalls,
) {
  async function writeStart(): Promise<number> {
    const start = connection.take(transfer.batch);
    await upload.write(start);
    return start.length;
  }
  while (await transfer.readable(connection)) {
    // A short start may be the whole file, which the storage has a cheaper way for.
    const count = await (transfer.bytes === 0 && connection.buffered < WORTH_SPLICING
      ? writeStart()
      : calls
        ? splice(append, connection, transfer, calls)
        : connection.lend((records) => writeRecords(append, records)));
    transfer.stored += count;
    await transfer.advance(count);
  }
}
