// Runs on the pool, and holds the listings and transfers that the user's module has open.
import { Readable } from "node:stream";
import { inspect } from "node:util";
import { userModule } from "@hawser/pool";
import { StorageError, toStorageError, type StorageErrorKind } from "../storage-error.js";
import type { AbortOptions, CommitOptions, Entry, PathOptions, ReadOptions, Upload, WriteOptions } from "../storage.js";
import { CHUNK_SIZE, type BlockingStorage } from "./blocking-storage.js";

const BATCH_SIZE = 1000;
// Small pieces are gathered to save trips, but a slow source's are not held back.
const GATHERING_TIME = 20;
const EMPTY_SLOTS = Array.from({ length: 128 }, () => 0);

interface Open {
  readonly batches?: AsyncGenerator<Entry[] | Uint8Array>;
  readonly upload?: Upload;
  close(how: AbortOptions): unknown;
}

const open = new Map<number, Open>();

const ballast: unknown[] = [];

/**
 * Spent chunks lie outside the heap, where V8 lets 32 MB of them gather on each thread. Filling the young
 * generation in step with the bytes brings the collection that frees them after about 4 MB.
 */
function hastenCollection(bytes: number): void {
  for (let left = bytes; left > 0; left -= 4096) ballast[0] = EMPTY_SLOTS.slice();
}

function lost(): never {
  throw new StorageError("failed", { cause: new Error("The thread that held this transfer has ended.") });
}

async function* entryBatches(source: ReturnType<BlockingStorage["list"]>): AsyncGenerator<Entry[]> {
  let [batch, since]: [Entry[], number] = [[], performance.now()];
  for await (const found of source) {
    for (const entry of "name" in found ? [found] : found) {
      if (batch.push(entry) < BATCH_SIZE && performance.now() - since < GATHERING_TIME) continue;
      yield batch;
      [batch, since] = [[], performance.now()];
    }
  }
  if (batch.length > 0) yield batch;
}

async function* byteBatches(source: Iterable<unknown> | AsyncIterable<unknown>): AsyncGenerator<Uint8Array> {
  // Reused, since what is yielded has been copied to the main thread before the next is asked for.
  const buffer = new Uint8Array(CHUNK_SIZE);
  let [filled, since] = [0, performance.now()];
  for await (const chunk of source) {
    if (!(chunk instanceof Uint8Array)) throw new TypeError("read must give chunks that are Buffers or Uint8Arrays.");
    for (let at = 0; at < chunk.length;) {
      const piece = chunk.subarray(at, at + CHUNK_SIZE - filled);
      buffer.set(piece, filled);
      hastenCollection(piece.length);
      at += piece.length;
      filled += piece.length;
      if (filled < CHUNK_SIZE && performance.now() - since < GATHERING_TIME) continue;
      yield filled === CHUNK_SIZE ? buffer : buffer.slice(0, filled);
      [filled, since] = [0, performance.now()];
    }
  }
  if (filled > 0) yield buffer.slice(0, filled);
}

const operations = {
  has: (storage: BlockingStorage, method: keyof BlockingStorage) => typeof storage[method] === "function",

  call(storage: BlockingStorage, method: keyof BlockingStorage, args: readonly unknown[]): unknown {
    if (!storage[method]) throw new StorageError("write" in storage ? "unsupported" : "read-only");
    return (storage[method] as (...args: readonly unknown[]) => unknown)(...args);
  },

  list(storage: BlockingStorage, id: number, path: string, options: PathOptions): void {
    const batches = entryBatches(storage.list(path, options));
    open.set(id, { batches, close: () => batches.return(undefined) });
  },

  async read(storage: BlockingStorage, id: number, path: string, options: ReadOptions) {
    const download = await storage.read(path, options);
    if (!download?.chunks) throw new TypeError("read must return { chunks, size?, close? }.");
    // Unheard, an error before the first read would end the thread. Reading throws it again.
    if (download.chunks instanceof Readable) download.chunks.on("error", () => {});
    const batches = byteBatches(download.chunks);
    async function close(): Promise<void> {
      try {
        await batches.return(undefined);
      } finally {
        await download.close?.();
      }
    }
    open.set(id, { batches, close });
    return download.size;
  },

  async write(storage: BlockingStorage, id: number, path: string, options: WriteOptions): Promise<void> {
    if (!storage.write) throw new StorageError("read-only");
    const upload = await storage.write(path, options);
    if (!(["write", "commit", "abort"] as const).every((name) => typeof upload?.[name] === "function")) {
      throw new TypeError("write must return { write, commit, abort }.");
    }
    open.set(id, { upload, close: (how) => upload.abort(how) });
  },

  async next(_storage: BlockingStorage, id: number): Promise<Entry[] | Uint8Array | undefined> {
    const step = await (open.get(id)?.batches ?? lost()).next();
    return step.done ? undefined : step.value;
  },

  async append(_storage: BlockingStorage, id: number, bytes: Uint8Array): Promise<void> {
    hastenCollection(bytes.length);
    await (open.get(id)?.upload ?? lost()).write(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
  },

  async commit(_storage: BlockingStorage, id: number, how: CommitOptions | undefined): Promise<void> {
    const upload = open.get(id)?.upload ?? lost();
    open.delete(id);
    await upload.commit(how);
  },

  async close(_storage: BlockingStorage, id: number, how: AbortOptions): Promise<void> {
    const opened = open.get(id);
    open.delete(id);
    await opened?.close(how);
  },
};

export type Operations = typeof operations;
export type Task = readonly [operation: keyof Operations, ...args: unknown[]];

/** `cause` is text, since what a module throws may not survive being copied. */
export type Answer =
  | { readonly value: unknown }
  | { readonly kind: StorageErrorKind; readonly text: string | undefined; readonly cause: string };

// The module may import another copy of this package, whose class is not ours.
const isStorageError = (error: unknown): error is StorageError =>
  error instanceof Error && error.name === "StorageError" && "kind" in error;

export default async function run([operation, ...args]: Task): Promise<Answer> {
  const storage = await userModule<BlockingStorage>(["stat", "list", "read"]);
  try {
    const perform = operations[operation] as (storage: BlockingStorage, ...args: unknown[]) => unknown;
    return { value: await perform(storage, ...args) };
  } catch (error) {
    const { kind, text } = isStorageError(error) ? error : toStorageError(error);
    return { kind, text, cause: inspect(error) };
  }
}
