// The fast ways to send a local file. What the kernel has not cached is read on disk threads.
import { readSync } from "node:fs";
import { transferCalls, type SocketFileCalls } from "@hawser/native";
import { returnBuffer, takeBuffer } from "../data/buffer-pool.js";
import { lendSocket } from "./lend-socket.js";
import { Pace } from "./pace.js";
import { sendCached, type FileSending } from "./send-cached.js";

const SENDFILE_BURST = 64 * 1024 * 1024;
const WAITING_CHUNK = 16 * 1024;
const UNPOOLED_CHUNK = 64 * 1024;
// Small enough for what TLS makes of it to stay in the processor's cache.
const WRITE_SIZE = 256 * 1024;

/** Empty at the end of the download, or of a file that has shrunk. It is in `buffer` if the kernel had it cached. */
function readChunk({ file, size, transfer }: FileSending, buffer: Buffer, done: number) {
  const [position, length] = [file.offset + done, Math.min(WRITE_SIZE, buffer.length, size - done, transfer.batch)];
  if (length <= 0) return buffer.subarray(0, 0);
  const count = file.useIfCached?.(position, length, (descriptor) => readSync(descriptor, buffer, 0, length, position));
  return count === undefined ? file.read(position, length) : buffer.subarray(0, count);
}

/** Returns the bytes sent. */
export async function sendWithoutCopying(sending: FileSending, calls: SocketFileCalls): Promise<number> {
  const { file, size, connection, transfer } = sending;
  let spare: Buffer | undefined;
  let done = await sendCached(sending);
  let hasRoom = false;
  while (done < size) {
    const count = Math.min(SENDFILE_BURST, size - done, transfer.batch);
    let sent = await lendSocket(connection, calls, async (socket) =>
      socket === undefined ? { count: 0 } : file.sendTo(socket, file.offset + done, count),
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

/** Returns the bytes sent. */
export async function sendFromBuffers(sending: FileSending): Promise<number> {
  const { connection, transfer } = sending;
  const pooled = takeBuffer();
  const buffer = pooled ?? Buffer.allocUnsafeSlow(UNPOOLED_CHUNK);
  let pace = connection.encrypted ? new Pace() : undefined;
  if (pace) transferCalls()?.keepQueueShort(connection.descriptor(), true);
  try {
    for (let done = 0; ;) {
      const reading = readChunk(sending, buffer, done);
      const chunk = reading instanceof Promise ? await reading : reading;
      if (chunk.length === 0) return done;
      await connection.write(chunk);
      done += chunk.length;
      await transfer.advance(chunk.length);
      if (!pace || (chunk === reading && pace.isBriskAfter(chunk.length))) continue;
      pace = undefined;
      transferCalls()?.keepQueueShort(connection.descriptor(), false);
    }
  } finally {
    returnBuffer(pooled);
  }
}
