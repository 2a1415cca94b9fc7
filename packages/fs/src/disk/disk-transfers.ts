import { StorageError } from "../storage-error.js";
import type { Download, Upload, WriteOptions } from "../storage.js";
import { INLINE_SIZE, readIfCached } from "./cached-downloads.js";
import { Descriptor } from "./descriptor.js";
import type { Disk } from "./disk.js";
import type { DiskUpload } from "./transfer-operations.js";

// How long a small first chunk waits, at most, to see whether it is the whole file.
const HOLD_TIME = 20;
const NOTHING = new Uint8Array(0);

/**
 * Offers the descriptor without letting `{ ...transfer }` copy it: a wrapper that changes the bytes
 * would otherwise be bypassed by the zero-copy path.
 */
function withFile<T extends object>(transfer: T, file: Descriptor): T {
  return Object.defineProperty(transfer, "file", { value: file, enumerable: false });
}

const holding: FileUpload[] = [];

/** Its public members are fields, so that a wrapper can copy them. */
class FileUpload implements Upload {
  readonly #disk: Disk;
  readonly #opened: DiskUpload;
  readonly #file: Descriptor;
  readonly #fsync: boolean;
  #position: number | null;
  #held: Uint8Array | undefined;
  #writingHeld: Promise<void> | undefined;
  readonly read: Upload["read"];

  constructor(disk: Disk, opened: DiskUpload, fsync: boolean) {
    const position = opened.offset === "end" ? null : opened.offset;
    const file = new Descriptor(disk, opened.file, position ?? 0);
    // splice(2) refuses a file that is open for appending, and would write with the rights of the process.
    if (position !== null && !disk.identity && !disk.isLibuvBlocked) withFile(this, file);
    this.#disk = disk;
    this.#opened = opened;
    this.#file = file;
    this.#fsync = fsync;
    this.#position = position;
    this.read = opened.draft && (() => this.#read());
  }

  readonly write = async (chunk: Uint8Array): Promise<void> => {
    const start = this.#position;
    if (start !== null) this.#position = start + chunk.length;
    // A small file then takes one trip for its bytes and its commit.
    if (start === 0 && this.#opened.draft && chunk.length > 0 && chunk.length <= INLINE_SIZE) this.#hold(chunk);
    else await Promise.all([this.#writeHeld(), this.#file.write(chunk, start)]);
  };

  readonly commit = (): Promise<void> => {
    if (!this.#writingHeld) return this.#publish();
    return this.#writingHeld.then(
      () => this.#publish(),
      (error: unknown) => this.abort({ resumable: false }).then(() => Promise.reject(error)),
    );
  };

  readonly abort = async ({ resumable }: { resumable: boolean }): Promise<void> => {
    const [written] = await Promise.allSettled([Promise.resolve(this.#writeHeld())]);
    const intact = written.status === "fulfilled";
    await this.#file.retire(() => this.#disk.perform("abortUpload", this.#opened, resumable && intact));
  };

  #publish(): Promise<void> {
    const content = this.#held ?? NOTHING;
    this.#held = undefined;
    return this.#file.retire(() => this.#disk.perform("commitUpload", this.#opened, this.#fsync, content));
  }

  async *#read(): AsyncGenerator<Uint8Array> {
    await this.#writeHeld();
    yield* this.#file.chunks(0, Infinity);
  }

  #hold(chunk: Uint8Array): void {
    this.#held = chunk;
    if (holding.push(this) > 1) return;
    setTimeout(() => holding.splice(0).forEach((upload) => void upload.#writeHeld()), HOLD_TIME);
  }

  #writeHeld(): Promise<void> | undefined {
    if (this.#held) (this.#writingHeld = this.#file.write(this.#held, 0)).catch(() => {});
    this.#held = undefined;
    return this.#writingHeld;
  }
}

function checkOffset(offset: WriteOptions["offset"]): void {
  if (typeof offset === "number" && !Number.isFinite(offset)) throw new StorageError("invalid-offset");
}

export async function openDownload(disk: Disk, path: string, offset: number): Promise<Download> {
  checkOffset(offset);
  const opened = (offset === 0 && readIfCached(disk, path)) || (await disk.perform("openDownload", path, offset));
  if (opened instanceof Uint8Array) return { chunks: [opened], size: opened.length };
  const { descriptor, size, device } = opened;
  const file = new Descriptor(disk, descriptor, offset, device);
  const close = () => file.retire(() => disk.perform("close", descriptor));
  const download = { chunks: file.chunks(offset, size), size, close };
  return disk.isLibuvBlocked ? download : withFile(download, file);
}

export function openUpload(disk: Disk, path: string, options: WriteOptions): Promise<Upload> {
  const { offset, exclusive, owner, atomic, fsync = false } = options;
  checkOffset(offset);
  return disk
    .perform("openUpload", path, { offset, exclusive, owner, atomic })
    .then((opened) => new FileUpload(disk, opened, fsync));
}
