import * as fs from "node:fs";
import { promisify } from "node:util";
import { toStorageError } from "../storage-error.js";
import type { Download, Upload, WriteOptions } from "../storage.js";
import { INLINE_SIZE, readIfCached } from "./cached-downloads.js";
import { Descriptor, withFile } from "./descriptor.js";
import type { Disk } from "./disk.js";

const CHUNK_SIZE = 128 * 1024;

// How long a small first chunk waits to see whether it is the whole file.
const HOLD_TIME = 20;

const read = promisify(fs.read);
const write = promisify(fs.write);

function rethrow(error: unknown): never {
  throw toStorageError(error);
}

async function readSome(disk: Disk, file: Descriptor, position: number, length: number): Promise<Uint8Array> {
  if (disk.isLibuvBlocked) return file.hold((descriptor) => disk.perform("readBytes", descriptor, position, length));
  const chunk = Buffer.allocUnsafe(length);
  const { bytesRead } = await file.use((descriptor) => read(descriptor, chunk, 0, length, position));
  return chunk.subarray(0, bytesRead);
}

async function writeSome(disk: Disk, file: Descriptor, bytes: Uint8Array, position: number | null): Promise<number> {
  // Quotas, reserved blocks and the clearing of set-id bits go by who writes, not by who opened the file.
  if (disk.identity || disk.isLibuvBlocked) {
    // Copied, since a view would take its whole buffer along.
    return file.hold((descriptor) => disk.perform("writeBytes", descriptor, new Uint8Array(bytes), position));
  }
  return (await file.use((descriptor) => write(descriptor, bytes, 0, bytes.length, position))).bytesWritten;
}

async function* chunksOf(disk: Disk, file: Descriptor, start: number, size: number): AsyncGenerator<Uint8Array> {
  for (let done = 0; done < size;) {
    const chunk = await readSome(disk, file, start + done, Math.min(CHUNK_SIZE, size - done)).catch(rethrow);
    if (chunk.length === 0) return;
    done += chunk.length;
    yield chunk;
  }
}

export async function openDownload(disk: Disk, path: string, offset: number): Promise<Download> {
  const cached = offset === 0 && readIfCached(disk, path);
  const opened = cached ? { bytes: cached } : await disk.perform("openDownload", path, offset);
  if ("bytes" in opened) return { chunks: [opened.bytes], size: opened.bytes.length };
  const { descriptor, size } = opened;
  const file = new Descriptor(disk, descriptor, offset);
  const close = () => file.retire(() => disk.perform("close", descriptor));
  const download = { chunks: chunksOf(disk, file, offset, size), size, close };
  return disk.isLibuvBlocked ? download : withFile(download, file);
}

export async function openUpload(disk: Disk, path: string, options: WriteOptions): Promise<Upload> {
  const { offset, exclusive, owner, atomic, fsync = false } = options;
  const opened = await disk.perform("openUpload", path, { offset, exclusive, owner, atomic });
  let position = opened.offset === "end" ? null : opened.offset;
  const file = new Descriptor(disk, opened.file, position ?? 0);
  let held: { bytes: Uint8Array; timer: NodeJS.Timeout } | undefined;
  let writingHeld: Promise<void> | undefined;

  async function writeAt(chunk: Uint8Array, start: number | null): Promise<void> {
    for (let done = 0; done < chunk.length;) {
      done += await writeSome(disk, file, chunk.subarray(done), start === null ? null : start + done).catch(rethrow);
    }
  }

  function takeHeld(): Uint8Array | undefined {
    const { bytes, timer } = held ?? {};
    clearTimeout(timer);
    held = undefined;
    return bytes;
  }

  function writeHeld(): Promise<void> | undefined {
    const bytes = takeHeld();
    if (bytes) (writingHeld = writeAt(bytes, 0)).catch(() => {});
    return writingHeld;
  }

  async function abort({ resumable }: { resumable: boolean }): Promise<void> {
    const intact = await (writeHeld()?.then(
      () => true,
      () => false,
    ) ?? true);
    await file.retire(() => disk.perform("abortUpload", opened, resumable && intact));
  }

  const upload: Upload = {
    async write(chunk) {
      const start = position;
      if (position !== null) position += chunk.length;
      // A small file then takes one trip for its bytes and its commit.
      if (start === 0 && opened.draft && chunk.length > 0 && chunk.length <= INLINE_SIZE) {
        held = { bytes: new Uint8Array(chunk), timer: setTimeout(() => void writeHeld(), HOLD_TIME) };
        return;
      }
      await Promise.all([writeHeld(), writeAt(chunk, start)]);
    },
    read:
      opened.draft &&
      async function* () {
        await writeHeld();
        yield* chunksOf(disk, file, 0, Infinity);
      },
    async commit() {
      await writingHeld?.catch((error: unknown) => abort({ resumable: false }).then(() => rethrow(error)));
      await file.retire(() => disk.perform("commitUpload", opened, fsync, takeHeld()));
    },
    abort,
  };
  // splice(2) refuses a file that is open for appending, and would write with the rights of the process.
  return position === null || disk.identity || disk.isLibuvBlocked ? upload : withFile(upload, file);
}
