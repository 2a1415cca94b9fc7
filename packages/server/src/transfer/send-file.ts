// The fast ways to send a local file.
import { read, readSync } from "node:fs";
import { promisify } from "node:util";
import type { OpenFile } from "@hawser/fs";
import { transferCalls, type TransferCalls } from "@hawser/native";
import { blameConnection, type DataConnection } from "../data/data-connection.js";
import { returnBuffer, takeBuffer } from "../data/buffer-pool.js";
import type { Transfer } from "./transfer.js";

// Bounds how long one call keeps a thread while a fast client drains the socket.
const SENDFILE_BURST = 512 * 1024 * 1024;
// Bounds how long one call keeps the event loop.
const CACHED_BURST = 1024 * 1024;
const WAITING_CHUNK = 16 * 1024;
// Reads are large, since each wakes a thread. Writes are small enough for what TLS makes of them to stay in the cache.
const WRITE_SIZE = 256 * 1024;
const UNPOOLED_CHUNK = 64 * 1024;

const readAt = promisify(read);

export interface FileSending {
  readonly file: OpenFile;
  readonly size: number;
  readonly connection: DataConnection;
  readonly transfer: Transfer;
}

/** Empty at the end of the download, or of a file that has shrunk. */
async function readChunk({ file, size, transfer }: FileSending, buffer: Buffer, done: number): Promise<Buffer> {
  const length = Math.min(buffer.length, size - done, transfer.batch);
  if (length <= 0) return buffer.subarray(0, 0);
  const { bytesRead } = await file.use((descriptor) => readAt(descriptor, buffer, 0, length, file.offset + done));
  return buffer.subarray(0, bytesRead);
}

/** Sends on the event loop for as long as the file is in the kernel's cache. Returns the bytes sent. */
async function sendCached({ file, size, connection, transfer }: FileSending, calls: TransferCalls): Promise<number> {
  if (!connection.room) return 0;
  calls.keepQueueShort(connection.descriptor(), true);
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
    if (done < size) await connection.room();
  }
  // A thread comes back too seldom for that.
  if (done < size) calls.keepQueueShort(connection.descriptor(), false);
  return done;
}

/** Returns the bytes sent. */
export async function sendWithoutCopying(sending: FileSending, calls: TransferCalls): Promise<number> {
  const { file, size, connection, transfer } = sending;
  let spare: Buffer | undefined;
  let done = await sendCached(sending, calls);
  let hasRoom = false;
  while (done < size) {
    const count = Math.min(SENDFILE_BURST, size - done, transfer.batch);
    let sent = await file.use((descriptor) =>
      calls.sendFile(connection.descriptor(), descriptor, file.offset + done, count).catch(blameConnection),
    );
    if (sent === 0 && (hasRoom || !connection.room)) {
      // The file cannot be sent that way, or only an ordinary write can wait for room without holding a thread.
      const chunk = await readChunk(sending, (spare ??= Buffer.allocUnsafeSlow(WAITING_CHUNK)), done);
      if (chunk.length === 0) break;
      await connection.write(chunk);
      sent = chunk.length;
    }
    done += sent;
    await transfer.advance(sent);
    hasRoom = done < size && sent < count && connection.room !== undefined;
    if (hasRoom) await connection.room?.();
  }
  return done;
}

/** Like `sendCached`, for TLS. */
async function encryptCached({ file, size, connection, transfer }: FileSending, buffer: Buffer): Promise<number> {
  transferCalls()?.keepQueueShort(connection.descriptor(), true);
  let done = 0;
  while (done < size) {
    const position = file.offset + done;
    const length = Math.min(WRITE_SIZE, buffer.length, size - done, transfer.batch);
    const count = file.useIfCached?.(position, length, (descriptor) =>
      readSync(descriptor, buffer, 0, length, position),
    );
    if (!count) break;
    await connection.write(buffer.subarray(0, count));
    done += count;
    await transfer.advance(count);
  }
  if (done < size) transferCalls()?.keepQueueShort(connection.descriptor(), false);
  return done;
}

/** Reads the next buffer while the last one is encrypted and sent. Returns the bytes sent. */
export async function sendFromBuffers(sending: FileSending): Promise<number> {
  const pooled = [takeBuffer()];
  let current = pooled[0] ?? Buffer.allocUnsafeSlow(UNPOOLED_CHUNK);
  let ahead: Promise<Buffer> | undefined;
  try {
    let done = sending.connection.encrypted ? await encryptCached(sending, current) : 0;
    let next = (pooled[1] = takeBuffer());
    for (;;) {
      const chunk = await (ahead ?? readChunk(sending, current, done));
      if (chunk.length === 0) return done;
      done += chunk.length;
      if (next) {
        [current, next] = [next, current];
        ahead = readChunk(sending, current, done);
        ahead.catch(() => {});
      }
      for (let at = 0; at < chunk.length; at += WRITE_SIZE) {
        const piece = chunk.subarray(at, at + WRITE_SIZE);
        await sending.connection.write(piece);
        await sending.transfer.advance(piece.length);
      }
    }
  } finally {
    await ahead?.catch(() => {});
    pooled.forEach(returnBuffer);
  }
}
