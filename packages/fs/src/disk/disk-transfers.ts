import * as fs from "node:fs";
import { promisify } from "node:util";
import { toStorageError } from "../storage-error.js";
import type { Download, Upload, WriteOptions } from "../storage.js";
import { Descriptor, withFile } from "./descriptor.js";
import type { Disk } from "./disk.js";

const CHUNK_SIZE = 128 * 1024;

const read = promisify(fs.read);
const write = promisify(fs.write);
const close = promisify(fs.close);

function rethrow(error: unknown): never {
  throw toStorageError(error);
}

async function* chunksOf(file: Descriptor, size: number): AsyncGenerator<Uint8Array> {
  for (let done = 0; done < size;) {
    const chunk = Buffer.allocUnsafe(Math.min(CHUNK_SIZE, size - done));
    const { bytesRead } = await file
      .use((descriptor) => read(descriptor, chunk, 0, chunk.length, file.offset + done))
      .catch(rethrow);
    if (bytesRead === 0) return;
    done += bytesRead;
    yield chunk.subarray(0, bytesRead);
  }
}

export async function openDownload(disk: Disk, path: string, offset: number): Promise<Download> {
  const opened = await disk.perform("openDownload", path, offset);
  if ("bytes" in opened) return { chunks: [opened.bytes], size: opened.bytes.length };
  const { descriptor, size } = opened;
  const file = new Descriptor(disk, descriptor, offset);
  return withFile({ chunks: chunksOf(file, size), size, close: () => file.retire(close) }, file);
}

export async function openUpload(disk: Disk, path: string, options: WriteOptions): Promise<Upload> {
  const { offset, exclusive, owner, atomic, fsync = false } = options;
  const opened = await disk.perform("openUpload", path, { offset, exclusive, owner, atomic });
  let position = opened.offset === "end" ? null : opened.offset;
  const file = new Descriptor(disk, opened.file, position ?? 0);
  // Quotas, reserved blocks and the clearing of set-id bits go by who writes, not by who opened the file.
  const writeSome = async (descriptor: number, bytes: Uint8Array) =>
    disk.identity
      ? // Copied, since a view would take its whole buffer along.
        disk.perform("writeBytes", descriptor, new Uint8Array(bytes), position)
      : (await write(descriptor, bytes, 0, bytes.length, position)).bytesWritten;
  const upload: Upload = {
    async write(chunk) {
      for (let done = 0; done < chunk.length;) {
        const bytesWritten = await file.use((descriptor) => writeSome(descriptor, chunk.subarray(done))).catch(rethrow);
        done += bytesWritten;
        if (position !== null) position += bytesWritten;
      }
    },
    commit: () => file.retire(() => disk.perform("commitUpload", opened, fsync)),
    abort: ({ resumable }) => file.retire(() => disk.perform("abortUpload", opened, resumable)),
  };
  // splice(2) refuses a file that is open for appending, and would write with the rights of the process.
  return position === null || disk.identity ? upload : withFile(upload, file);
}
