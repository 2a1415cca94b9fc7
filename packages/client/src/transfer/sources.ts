// Where an upload comes from.
import { open, stat, type FileHandle } from "node:fs/promises";
import { Readable } from "node:stream";
import { ignore } from "../connection/waiting.js";
import { localPath } from "../local-path.js";
import { hasher, type Checksum } from "../remote/checksums.js";

// Progress is reported, and the timeout begins again, only between chunks. So they grow only while they leave quickly.
const CHUNK_SIZE = 256 * 1024;
const LARGEST_CHUNK = 2 * 1024 * 1024;
const QUICK = 50;

/** A local path, bytes, or a stream. A stream supplies the bytes from the offset on. */
export type Source = string | Uint8Array | AsyncIterable<Uint8Array | string>;

export interface OpenSource {
  /** Each chunk is valid until the next is asked for. */
  from(position: number): AsyncIterable<Uint8Array | string> | Iterable<Uint8Array>;
  /** Present if it can be read again. The version differs once the content has changed. */
  describe?(): Promise<{ size: number; version: string }>;
  close(): Promise<void> | void;
}

/** Reads one chunk ahead, into two buffers that take turns. */
async function* chunksOf(file: FileHandle, start: number | null, room: number): AsyncGenerator<Uint8Array> {
  let [current, spare] = [Buffer.allocUnsafe(room), Buffer.allocUnsafe(room)];
  let position = start;
  let length = Math.min(CHUNK_SIZE, room);
  let reading = file.read(current, 0, length, position);
  for (let { bytesRead } = await reading; bytesRead > 0; { bytesRead } = await reading) {
    if (position !== null) position += bytesRead;
    reading = file.read(spare, 0, length, position);
    reading.catch(ignore);
    const handedOver = Date.now();
    yield current.subarray(0, bytesRead);
    length = Math.min(Date.now() - handedOver < QUICK ? length + CHUNK_SIZE / 2 : CHUNK_SIZE, room);
    [current, spare] = [spare, current];
  }
}

async function openFile(path: string): Promise<OpenSource> {
  const file = await open(localPath(path));
  const close = () => file.close();
  const status = await file.stat();
  if (status.isDirectory()) {
    await close();
    throw Object.assign(new Error(`${path} is a directory.`), { code: "EISDIR" });
  }
  // Closing waits for the read in progress, which on a pipe may never end.
  if (!status.isFile())
    return { from: () => chunksOf(file, null, CHUNK_SIZE), close: () => void close().catch(ignore) };
  return {
    from: (position) => chunksOf(file, position, Math.min(LARGEST_CHUNK, status.size || CHUNK_SIZE)),
    describe: () => file.stat().then(({ size, mtimeMs }) => ({ size, version: `${size} ${mtimeMs}` })),
    close,
  };
}

export async function checksumOf(source: OpenSource, algorithm: Checksum["algorithm"]): Promise<string> {
  const hash = hasher(algorithm);
  for await (const chunk of source.from(0)) hash.update(typeof chunk === "string" ? Buffer.from(chunk) : chunk);
  return hash.hex();
}

/** Whether it can be read more than once. */
export async function isRepeatable(source: Source): Promise<boolean> {
  return typeof source === "string" ? (await stat(localPath(source))).isFile() : source instanceof Uint8Array;
}

export async function openSource(source: Source): Promise<OpenSource> {
  if (typeof source === "string") return openFile(source);
  if (source instanceof Uint8Array) {
    return {
      *from(position) {
        for (let at = position; at < source.length; at += CHUNK_SIZE) yield source.subarray(at, at + CHUNK_SIZE);
      },
      describe: async () => ({ size: source.length, version: "" }),
      close: ignore,
    };
  }
  if (typeof source?.[Symbol.asyncIterator] !== "function") throw new TypeError("Upload a path, a Buffer or a stream.");
  // It may fail while it waits for its turn. Reading it then reports that.
  if (source instanceof Readable) source.on("error", ignore);
  return { from: () => source, close: () => void (source instanceof Readable && source.destroy()) };
}
