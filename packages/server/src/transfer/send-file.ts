// The fast ways to send a local file. What the kernel has not cached is read on threads.
import { read } from "node:fs";
import { promisify } from "node:util";
import type { TransferCalls } from "@hawser/native";
import { blameConnection } from "../data/data-connection.js";
import { returnBuffer, takeBuffer } from "../data/buffer-pool.js";
import { encryptCached, sendCached, WRITE_SIZE, type FileSending } from "./send-cached.js";

// Bounds how long one call keeps a thread while a fast client drains the socket.
const SENDFILE_BURST = 512 * 1024 * 1024;
const WAITING_CHUNK = 16 * 1024;
const UNPOOLED_CHUNK = 64 * 1024;

const readAt = promisify(read);

/** Empty at the end of the download, or of a file that has shrunk. */
async function readChunk({ file, size, transfer }: FileSending, buffer: Buffer, done: number): Promise<Buffer> {
  const length = Math.min(buffer.length, size - done, transfer.batch);
  if (length <= 0) return buffer.subarray(0, 0);
  const { bytesRead } = await file.use((descriptor) => readAt(descriptor, buffer, 0, length, file.offset + done));
  return buffer.subarray(0, bytesRead);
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
