// Where a download goes.
import type { PathLike } from "node:fs";
import { open, readdir, realpath, rename, rm, stat, type FileHandle } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import type { Writable } from "node:stream";
import { finished } from "node:stream/promises";
import { decodeUtf8, encodeUtf8 } from "@hawser/protocol";
import { ignore, unlessAborted } from "../connection/waiting.js";
import { localPath } from "../local-path.js";
import { temporaryName, writerIsDead } from "../temporary-names.js";

export interface Sink {
  /** The bytes are valid until it resolves. */
  write(bytes: Uint8Array, signal: AbortSignal): Promise<void> | void;
  /** Forgets what was written. A stream cannot. */
  rewind?(): Promise<void> | void;
}

const digest = (text: string) =>
  process.getBuiltinModule("node:crypto").createHash("sha256").update(encodeUtf8(text)).digest("hex").slice(0, 12);

export function bufferSink(): Sink & { readonly chunks: Buffer[] } {
  const chunks: Buffer[] = [];
  return { chunks, write: (bytes) => void chunks.push(Buffer.from(bytes)), rewind: () => void chunks.splice(0) };
}

export function streamSink(stream: Writable): Sink & { end(): Promise<void> } {
  // Its failure reaches us through the write's callback.
  stream.on("error", ignore);
  return {
    write(bytes, signal) {
      const written = new Promise<void>((resolve, reject) =>
        stream.write(Buffer.from(bytes), (error) => (error ? reject(stream.errored ?? error) : resolve())),
      );
      return unlessAborted(written, signal);
    },
    async end() {
      if (stream !== process.stdout && stream !== process.stderr) await finished(stream.end(), { readable: false });
    },
  };
}

/** Removes what killed downloads have left in a folder. */
export async function removeDeadParts(folder: string): Promise<void> {
  const names = await readdir(localPath(folder)).catch(() => []);
  for (const name of names.filter((one) => one.startsWith(".download-") && writerIsDead(one))) {
    await rm(localPath(join(folder, name))).catch(ignore);
  }
}

/** A local file, which gets its name only when it is whole. */
export class FileSink implements Sink {
  readonly #file: FileHandle;
  readonly #move: { from: PathLike; to: PathLike } | undefined;
  /** What the file held already. */
  kept = 0;

  private constructor(file: FileHandle, move?: { from: PathLike; to: PathLike }) {
    this.#file = file;
    this.#move = move;
  }

  /** With a `version`, a part that an earlier download of that version left is continued. */
  static async create(path: string, { version, mode }: { version?: string; mode?: number }): Promise<FileSink> {
    const old = await stat(localPath(path)).catch(() => undefined);
    // A device or a pipe must not be replaced, and a directory gets the system's own error.
    if (old && !old.isFile()) return new FileSink(await open(localPath(path), "w"));
    const to = old ? decodeUtf8(await realpath(localPath(path), "buffer")) : path;
    const inFolder = (name: string) => localPath(join(dirname(to), name));
    let name = `.${temporaryName("download")}`;
    if (version !== undefined) {
      const prefix = `.download-${digest(basename(to))}-`;
      name = `${prefix}${digest(version)}.part`;
      for (const other of await readdir(inFolder("."))) {
        if (other.startsWith(prefix) && other !== name) await rm(inFolder(other), { force: true });
      }
    }
    const from = inFolder(name);
    const wanted = mode ?? (old && old.mode & 0o777);
    const sink = new FileSink(await open(from, version === undefined ? "ax" : "a", wanted), {
      from,
      to: localPath(to),
    });
    // The umask has narrowed it. Some filesystems have no modes.
    if (wanted !== undefined) await sink.#file.chmod(wanted).catch(ignore);
    if (version !== undefined) sink.kept = (await sink.#file.stat()).size;
    return sink;
  }

  /** Continues a file in place. */
  static async continueAt(path: string, offset: number): Promise<FileSink> {
    const { size } = await stat(localPath(path));
    if (size < offset)
      throw new RangeError(`${path} holds only ${size} bytes, so it cannot be continued at ${offset}.`);
    const file = await open(localPath(path), "a");
    await file.truncate(offset);
    return new FileSink(file);
  }

  async write(bytes: Uint8Array): Promise<void> {
    for (let done = 0; done < bytes.length;) done += (await this.#file.write(bytes, done)).bytesWritten;
  }

  rewind(): Promise<void> {
    return this.#file.truncate(0);
  }

  async commit(modified: Date | undefined): Promise<void> {
    if (modified && this.#move) await this.#file.utimes(new Date(), modified);
    await this.#file.close();
    if (this.#move) await rename(this.#move.from, this.#move.to);
  }

  async abandon(keep: boolean): Promise<void> {
    await this.#file.close().catch(ignore);
    if (this.#move && !keep) await rm(this.#move.from, { force: true });
  }
}
