import { setTimeout as delay } from "node:timers/promises";
import type { SocketResult } from "@hawser/native";
import { StorageError } from "../storage-error.js";
import type { AbortOptions, CommitOptions, OpenFile, Upload, WriteOptions } from "../storage.js";
import { superseded } from "../uploads/errors.js";
import type { InPlace } from "../uploads/in-place.js";
import { INLINE_SIZE } from "./inline-size.js";
import { Descriptor, withFile } from "./descriptor.js";
import type { Disk } from "./disk.js";
import { hasSpareThread } from "./scheduler.js";
import { LARGEST_CHUNK } from "./shared-batch.js";
import { finiteTime } from "./task.js";
import type { DiskUpload } from "./upload-operations.js";

// How long a small first chunk waits, at most, to see whether it is the whole file.
const HOLD_TIME = 20;
// A living writer looks once a second whether it is to stop. After this, its draft is copied instead.
const STOP_WAIT = 3000;
const RETRY_DELAY = 50;
const NOTHING = new Uint8Array(0);

const refuseUse = () => Promise.reject(new Error("This upload takes bytes only through write and append."));

const holding: FileUpload[] = [];

/** Its public members are fields, so that a wrapper can copy them. */
class FileUpload implements Upload {
  readonly #disk: Disk;
  readonly #opened: DiskUpload;
  readonly #file: Descriptor;
  readonly #fsync: boolean;
  #written = 0;
  #held: Uint8Array | undefined;
  #writingHeld: Promise<void> | undefined;
  #releasing: Promise<void> | undefined;
  #ending: Promise<void> | undefined;
  readonly read: Upload["read"];
  readonly replacedSize: number;

  constructor(disk: Disk, opened: DiskUpload, fsync: boolean) {
    this.#disk = disk;
    this.#opened = opened;
    this.#file = new Descriptor(disk, opened.file, 0);
    this.#fsync = fsync;
    this.replacedSize = opened.replacedSize;
    if (opened.kind !== "draft") return;
    this.read = () => this.#read(opened.hasTail ? opened.start + this.#written : Infinity);
    const append: OpenFile["append"] = (bytes, more) => this.#inOrder(() => this.#append(opened.start, bytes, more));
    const use: OpenFile["use"] = (call) => this.#inOrder(() => this.#file.use(call));
    // What is written through `use` is not counted for the cut, and has the rights of the process.
    withFile(this, { offset: opened.start, append, use: opened.hasTail || disk.identity ? refuseUse : use });
  }

  readonly write = async (chunk: Uint8Array): Promise<void> => {
    const opened = this.#opened;
    if (opened.kind === "in-place") return this.#inOrder(() => this.#writeInPlace(opened, chunk));
    const position = opened.start + this.#written;
    this.#written += chunk.length;
    // A small file then takes one trip for its bytes and its commit.
    if (position === 0 && chunk.length > 0 && chunk.length <= INLINE_SIZE && !this.#releasing) this.#hold(chunk);
    else await this.#inOrder(() => this.#file.write(chunk, position));
  };

  readonly commit = (options: CommitOptions = {}): Promise<void> => {
    if (!this.#writingHeld) return this.#publish(options);
    return this.#writingHeld.then(
      () => this.#publish(options),
      (error: unknown) => this.abort({ resumable: false, guardOldFile: true }).then(() => Promise.reject(error)),
    );
  };

  readonly abort = async ({ resumable, mayBeWhole, guardOldFile }: AbortOptions): Promise<void> => {
    const [written] = await Promise.allSettled([Promise.resolve(this.#writeHeld())]);
    const intact = written.status === "fulfilled";
    const how = { resumable: resumable && intact, mayBeWhole, guardOldFile: guardOldFile || resumable };
    await (this.#ending ??= this.#file.retire(() =>
      this.#disk.perform("abortUpload", this.#opened, this.#written, how),
    ));
  };

  readonly releaseIfSuperseded = async (): Promise<boolean> => {
    if (!this.#releasing && !(await this.#file.use(() => this.#disk.perform("isSuperseded", this.#opened))))
      return false;
    await this.#release();
    return true;
  };

  async #append(start: number, bytes: Uint8Array, more?: { socket: number; most: number }): Promise<SocketResult> {
    const position = start + this.#written;
    this.#written += bytes.length;
    if (!more) return this.#file.write(bytes, position).then(() => ({ count: 0 }));
    // Most files end within their first megabyte, which so travels with other tasks.
    const isLong = position >= LARGEST_CHUNK;
    const [most, mayWait] = isLong ? [more.most, hasSpareThread()] : [Math.min(more.most, LARGEST_CHUNK), false];
    const perform = isLong ? this.#disk.performLong : this.#disk.perform;
    const result = await this.#file.use((file) =>
      perform("receive", file, position, more.socket, most, mayWait, bytes),
    );
    this.#written += result.count;
    return result;
  }

  #release(): Promise<void> {
    return (this.#releasing ??= this.abort({ resumable: true, mayBeWhole: true }));
  }

  async #writeInPlace(opened: InPlace<number>, chunk: Uint8Array): Promise<void> {
    for (let rest = chunk; rest.length > 0;) {
      const count = await this.#file.use(() =>
        this.#disk.perform("writeInPlace", opened, this.#written, rest.subarray(0, LARGEST_CHUNK)),
      );
      if (count === undefined) return this.#release().then(() => Promise.reject(superseded()));
      this.#written += count;
      rest = rest.subarray(count);
    }
  }

  #publish({ unconfirmed }: CommitOptions): Promise<void> {
    if (this.#releasing) return Promise.reject(superseded());
    const content = this.#held ?? NOTHING;
    this.#held = undefined;
    return this.#file.retire(() =>
      this.#disk.perform("commitUpload", this.#opened, this.#fsync, this.#written, { unconfirmed }, content),
    );
  }

  /** Some filesystems take writes only in order, and SIZE must never count a gap. */
  async #inOrder<T>(write: () => Promise<T>): Promise<T> {
    await this.#writeHeld();
    try {
      return await write();
    } catch (error) {
      throw this.#releasing ? superseded() : error;
    }
  }

  async *#read(length: number): AsyncGenerator<Uint8Array> {
    await this.#writeHeld();
    yield* this.#file.chunks(0, length);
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

export async function openUpload(disk: Disk, path: string, options: WriteOptions): Promise<Upload> {
  const { offset, exclusive, owner, atomic, resumes, fsync = false } = options;
  if (typeof offset === "number" && !Number.isFinite(offset)) throw new StorageError("invalid-offset");
  const plain = { offset, exclusive, owner, atomic, resumes, keepParts: finiteTime(options.keepParts) };
  for (let waited = 0; waited < 2 * STOP_WAIT; waited += RETRY_DELAY) {
    const opened = await disk.perform("openUpload", path, plain, waited < STOP_WAIT);
    if (opened) return new FileUpload(disk, opened, fsync);
    await delay(RETRY_DELAY);
  }
  throw new StorageError("unavailable");
}
