import { cachedReads, type LocalDevice, type SocketResult } from "@hawser/native";
import { StorageError } from "../storage-error.js";
import type { OpenFile } from "../storage.js";
import type { Disk } from "./disk.js";
import { INLINE_SIZE } from "./inline-size.js";
import { hasSpareThread } from "./scheduler.js";
import { LARGEST_CHUNK } from "./shared-batch.js";

const CHUNK_SIZE = 128 * 1024;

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

  async use<T>(call: (descriptor: number) => Promise<T>): Promise<T> {
    this.#checkOpen();
    this.#calls++;
    try {
      return await call(this.#number);
    } finally {
      if (--this.#calls === 0) this.#onLastCall?.();
    }
  }

  useIfCached(position: number, length: number, call: (descriptor: number) => number): number | undefined {
    this.#checkOpen();
    const cached = this.#device && cachedReads()?.isCached(this.#number, this.#device, position, length);
    return cached ? call(this.#number) : undefined;
  }

  read(position: number, length: number): Promise<Uint8Array> {
    const most = Math.min(length, LARGEST_CHUNK);
    return this.use((descriptor) => this.#performer(most)("readBytes", descriptor, position, most));
  }

  sendTo(socket: number, position: number, most: number): Promise<SocketResult> {
    const mayWait = hasSpareThread();
    const perform = mayWait ? this.#disk.performLong : this.#disk.perform;
    return this.use((descriptor) => perform("sendFile", descriptor, position, socket, most, mayWait));
  }

  async *chunks(start: number, size: number): AsyncGenerator<Uint8Array> {
    for (let done = 0; done < size;) {
      const chunk = await this.read(start + done, Math.min(CHUNK_SIZE, size - done));
      if (chunk.length === 0) return;
      done += chunk.length;
      yield chunk;
    }
  }

  async write(chunk: Uint8Array, start: number): Promise<void> {
    for (let done = 0; done < chunk.length; done += LARGEST_CHUNK) {
      const piece = chunk.subarray(done, done + LARGEST_CHUNK);
      await this.use((descriptor) => this.#performer(piece.length)("writeBytes", descriptor, start + done, piece));
    }
  }

  /** Refuses further calls, waits for those in flight, and runs `close`. Only the first time. */
  retire(close: () => Promise<void>): Promise<void> {
    if (this.#retired) return Promise.resolve();
    this.#retired = true;
    return this.#calls > 0 ? new Promise<void>((resolve) => (this.#onLastCall = resolve)).then(close) : close();
  }

  #performer(bytes: number): Disk["perform"] {
    return bytes > INLINE_SIZE ? this.#disk.performLong : this.#disk.perform;
  }

  #checkOpen(): void {
    if (this.#retired) throw new StorageError("failed", { cause: new Error("The file is closed.") });
  }
}
