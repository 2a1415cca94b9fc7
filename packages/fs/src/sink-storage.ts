import { Readable } from "node:stream";
import { setImmediate as nextTurn } from "node:timers/promises";
import { StorageError } from "./storage-error.js";
import type { CommitOptions, Storage, Upload } from "./storage.js";

const BUFFER_SIZE = 64 * 1024;

const interrupted = () => new Error("The upload was interrupted.");

/** Feeds one upload to the function that reads it. */
class StreamedUpload implements Upload {
  readonly #stream = new Readable({ highWaterMark: BUFFER_SIZE, read: () => this.#onDemand() });
  readonly #signal: AbortSignal | undefined;
  readonly #consumed: Promise<void>;
  #failure: { readonly error: unknown } | undefined;
  #wantsMore = false;
  #wake = () => {};

  constructor(consume: (stream: Readable) => unknown, signal: AbortSignal | undefined) {
    this.#signal = signal;
    // The reader may not be listening yet, and an error that nobody hears ends the process.
    this.#stream.on("error", () => {});
    // `abort` comes only after a waiting `write` has settled, so it cannot be what ends that wait.
    signal?.addEventListener("abort", this.abort);
    this.#consumed = this.#run(consume);
    this.#consumed.catch((error: unknown) => this.#fail(error));
  }

  throwIfFailed(): void {
    if (this.#failure) throw this.#failure.error;
  }

  async write(chunk: Uint8Array): Promise<void> {
    this.throwIfFailed();
    this.#wantsMore = false;
    const hasRoom = chunk.length === 0 || this.#stream.push(chunk);
    // A listener may ask for more during the push itself.
    if (!hasRoom && !this.#wantsMore) await new Promise<void>((resolve) => (this.#wake = resolve));
    this.throwIfFailed();
  }

  async commit({ unconfirmed }: CommitOptions = {}): Promise<void> {
    // A killed client looks like this, and a stream's end cannot be taken back.
    if (unconfirmed) this.#fail(new StorageError("unsupported", { text: "The client did not confirm the upload." }));
    this.throwIfFailed();
    this.#signal?.removeEventListener("abort", this.abort);
    this.#stream.push(null);
    await this.#consumed;
  }

  readonly abort = (): void => this.#fail(interrupted());

  async #run(consume: (stream: Readable) => unknown): Promise<void> {
    await consume(this.#stream);
    if (this.#stream.readableEnded) return;
    throw new Error("The function of a sinkStorage resolved before it had read the upload to its end.");
  }

  #onDemand(): void {
    this.#wantsMore = true;
    this.#wake();
  }

  #fail(error: unknown): void {
    this.#failure ??= { error };
    this.#signal?.removeEventListener("abort", this.abort);
    this.#stream.destroy(error instanceof Error ? error : interrupted());
    this.#wake();
  }
}

const refuse = () => Promise.reject(new StorageError("unsupported", { text: "Files can only be uploaded here." }));

/**
 * A storage that keeps nothing, and hands each upload to `receive`. An upload succeeds once `receive` has read its
 * stream to the end and has resolved. The stream of an interrupted upload fails.
 */
export function sinkStorage(
  receive: (upload: { readonly path: string; readonly stream: Readable }) => unknown,
): Storage {
  if (typeof receive !== "function") throw new TypeError("sinkStorage needs a function that reads each upload.");
  const modified = Date.now();
  return {
    // Every path is an empty directory, so that clients can enter or make whichever they were set up with.
    stat: async () => ({ type: "directory", size: 0, modified }),
    async *list() {},
    async mkdir() {},
    async write(path, { offset, signal } = {}) {
      // The function would take the rest of a file for all of it.
      if (offset)
        throw new StorageError("invalid-offset", { text: "Uploads cannot be continued here: send the whole file." });
      if (path === "/") throw new StorageError("is-directory");
      signal?.throwIfAborted();
      const upload = new StreamedUpload((stream) => receive({ path, stream }), signal);
      // A refusal by name then reaches the client before it has sent anything.
      await nextTurn();
      upload.throwIfFailed();
      return upload;
    },
    read: refuse,
    remove: refuse,
    rmdir: refuse,
    rename: refuse,
  };
}
