// The fast ways to receive a local file: splice(2) from the socket through a pipe, and writev(2).
import { write, writev } from "node:fs";
import { promisify } from "node:util";
import type { OpenFile, Upload } from "@hawser/fs";
import type { Pipe, TransferCalls } from "@hawser/native";
import { blameConnection, type DataConnection } from "../data/data-connection.js";
import type { Transfer } from "./transfer.js";

// With less than this waiting, the sender is the bottleneck and one ordinary write is cheaper.
const WORTH_SPLICING = 32 * 1024;
const PIPEFUL = 1024 * 1024;
const BURST = 16 * PIPEFUL;

const writeAt = promisify(write);
const writeAllAt = promisify(writev);

// A pipe is borrowed for one burst, so a few serve any number of uploads. They are closed with the last of those.
const idlePipes: Pipe[] = [];
let uploads = 0;

async function writeAll(descriptor: number, bytes: Buffer, position: number): Promise<number> {
  for (let done = 0; done < bytes.length;) {
    done += (await writeAt(descriptor, bytes, done, bytes.length - done, position + done)).bytesWritten;
  }
  return bytes.length;
}

function topUp(pipe: Pipe, connection: DataConnection, most: number): number {
  try {
    return pipe.fillFrom(connection.descriptor(), Math.min(most, PIPEFUL));
  } catch (error) {
    return blameConnection(error as NodeJS.ErrnoException);
  }
}

async function drain(pipe: Pipe, descriptor: number, position: number, count: number): Promise<number> {
  for (let done = 0; done < count;) {
    const moved = await pipe.drainTo(descriptor, position + done, count - done);
    done += moved || (await writeAll(descriptor, pipe.take(count - done), position + done));
  }
  return count;
}

async function spliceBurst(pipe: Pipe, connection: DataConnection, descriptor: number, position: number) {
  // Node's read tells us that the socket has data. Its bytes go first.
  const head = connection.take();
  const resume = connection.holdReading();
  try {
    const put = pipe.put(head);
    if (put < head.length) {
      await drain(pipe, descriptor, position, put);
      return put + (await writeAll(descriptor, head.subarray(put), position + put));
    }
    let done = 0;
    for (let count = put + topUp(pipe, connection, BURST); count > 0;) {
      done += await drain(pipe, descriptor, position + done, count);
      count = done < BURST ? topUp(pipe, connection, BURST - done) : 0;
    }
    return done;
  } finally {
    resume?.();
  }
}

async function burst(calls: TransferCalls, connection: DataConnection, descriptor: number, position: number) {
  const pipe = connection.buffered < WORTH_SPLICING ? undefined : (idlePipes.pop() ?? calls.openPipe());
  if (!pipe) return writeAll(descriptor, connection.take(), position);
  try {
    const count = await spliceBurst(pipe, connection, descriptor, position);
    idlePipes.push(pipe);
    return count;
  } catch (error) {
    // It may hold bytes, which must not reach another upload.
    pipe.close();
    throw error;
  }
}

async function writeRecords(records: Buffer[], descriptor: number, position: number): Promise<number> {
  const length = records.reduce((sum, record) => sum + record.length, 0);
  const { bytesWritten } = await writeAllAt(descriptor, records, position);
  if (bytesWritten < length)
    await writeAll(descriptor, Buffer.concat(records).subarray(bytesWritten), position + bytesWritten);
  return length;
}

/** Writes straight to the upload's file: by splice where there are `calls`, and otherwise without joining chunks. */
export async function receiveIntoFile(
  upload: Upload,
  file: OpenFile,
  connection: DataConnection,
  transfer: Transfer,
  calls?: TransferCalls,
) {
  const next = (descriptor: number, position: number) =>
    calls
      ? burst(calls, connection, descriptor, position)
      : connection.lend((records) => writeRecords(records, descriptor, position));
  uploads++;
  try {
    while (await transfer.readable(connection)) {
      if (transfer.bytes > 0 || connection.buffered >= WORTH_SPLICING) {
        const count = await file.use((descriptor) => next(descriptor, file.offset + transfer.stored));
        transfer.stored += count;
        await transfer.advance(count);
      } else {
        // It may be the whole file, which the storage has a cheaper way for.
        const start = connection.take();
        await upload.write(start);
        transfer.stored += start.length;
        await transfer.advance(start.length);
      }
    }
  } finally {
    if (--uploads === 0) for (const pipe of idlePipes.splice(0)) pipe.close();
  }
}
