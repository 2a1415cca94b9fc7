import * as fs from "node:fs";
import { promisify } from "node:util";
import { cachedReads, type LocalDevice } from "@hawser/native";
import { StorageError, toStorageError } from "../storage-error.js";
import type { OpenFile } from "../storage.js";
import type { Disk } from "./disk.js";

const CHUNK_SIZE = 128 * 1024;

const read = promisify(fs.read);
const write = promisify(fs.write);

function rethrow(error: unknown): never {
  throw toStorageError(error);
}

/**
 * Offers the descriptor without letting `{ ...transfer }` copy it: a wrapper that changes the bytes
 * would otherwise be bypassed by the zero-copy path.
 */
export function withFile<T extends object>(transfer: T, file: OpenFile): T {
  return Object.defineProperty(transfer, "file", { value: file, enumerable: false });
}

/** Keeps a descriptor open while calls use it. Closed early, its number could pass to another user's file. */
export class Descriptor implements OpenFile {
  readonly offset: number;
  readonly #disk: Disk;
  readonly #number: number;
  readonly #device: LocalDevice | undefined;
  #calls = 0;
  #onLastCall: (() => void) | undefined;
  #retired = false;

  constructor(disk: Disk, number: number, offset: number, device?: LocalDevice) {
    this.#device = device;
    this.#disk = disk;
    this.#number = number;
    this.offset = offset;
  }

  use<T>(call: (descriptor: number) => Promise<T>): Promise<T> {
    return this.hold((descriptor) =>
      this.#disk.call(() => {
        this.#checkOpen();
        return call(descriptor);
      }),
    );
  }

  useIfCached(position: number, length: number, call: (descriptor: number) => number): number | undefined {
    this.#checkOpen();
    const cached = this.#device && cachedReads()?.isCached(this.#number, this.#device, position, length);
    return cached ? call(this.#number) : undefined;
  }

  async *chunks(start: number, size: number): AsyncGenerator<Uint8Array> {
    for (let done = 0; done < size;) {
      const chunk = await this.#readSome(start + done, Math.min(CHUNK_SIZE, size - done)).catch(rethrow);
      if (chunk.length === 0) return;
      done += chunk.length;
      yield chunk;
    }
  }

  async write(chunk: Uint8Array, start: number): Promise<void> {
    for (let done = 0; done < chunk.length;) {
      done += await this.#writeSome(chunk.subarray(done), start + done).catch(rethrow);
    }
  }

  /** Refuses further calls, waits for those in flight, and runs `close`. Only the first time. */
  retire(close: () => Promise<void>): Promise<void> {
    if (this.#retired) return Promise.resolve();
    this.#retired = true;
    return this.#calls > 0 ? new Promise<void>((resolve) => (this.#onLastCall = resolve)).then(close) : close();
  }

  async #readSome(position: number, length: number): Promise<Uint8Array> {
    const disk = this.#disk;
    if (disk.isLibuvBlocked) return this.hold((descriptor) => disk.perform("readBytes", descriptor, position, length));
    const chunk = Buffer.allocUnsafe(length);
    const { bytesRead } = await this.use((descriptor) => read(descriptor, chunk, 0, length, position));
    return chunk.subarray(0, bytesRead);
  }

  async #writeSome(bytes: Uint8Array, position: number): Promise<number> {
    const disk = this.#disk;
    // Quotas, reserved blocks and the clearing of set-id bits go by who writes, not by who opened the file.
    if (disk.identity || disk.isLibuvBlocked) {
      return this.hold((descriptor) => disk.perform("writeBytes", descriptor, position, bytes));
    }
    return (await this.use((descriptor) => write(descriptor, bytes, 0, bytes.length, position))).bytesWritten;
  }

  /** Like `use`, for a call that takes none of libuv's threads. */
  async hold<T>(call: (descriptor: number) => Promise<T>): Promise<T> {
    this.#checkOpen();
    this.#calls++;
    try {
      return await call(this.#number);
    } finally {
      if (--this.#calls === 0) this.#onLastCall?.();
    }
  }

  #checkOpen(): void {
    if (this.#retired) throw new StorageError("failed", { cause: new Error("The file is closed.") });
  }
}
