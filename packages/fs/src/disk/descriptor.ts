import { StorageError } from "../storage-error.js";
import type { OpenFile } from "../storage.js";
import type { Disk } from "./disk.js";

/** Keeps a descriptor open while calls use it. Closed early, its number could pass to another user's file. */
export class Descriptor implements OpenFile {
  readonly offset: number;
  readonly #disk: Disk;
  readonly #number: number;
  readonly #calls = new Set<Promise<unknown>>();
  #retired = false;

  constructor(disk: Disk, number: number, offset: number) {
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

  /** Like `use`, for a call that takes none of libuv's threads. */
  async hold<T>(call: (descriptor: number) => Promise<T>): Promise<T> {
    this.#checkOpen();
    const running = call(this.#number);
    this.#calls.add(running);
    try {
      return await running;
    } finally {
      this.#calls.delete(running);
    }
  }

  /** Refuses further calls, waits for those in flight, and runs `close`. Only the first time. */
  async retire(close: (descriptor: number) => Promise<void>): Promise<void> {
    if (this.#retired) return;
    this.#retired = true;
    if (this.#calls.size > 0) await Promise.allSettled(this.#calls);
    await close(this.#number);
  }

  #checkOpen(): void {
    if (this.#retired) throw new StorageError("failed", { cause: new Error("The file is closed.") });
  }
}

/**
 * Offers the descriptor without letting `{ ...transfer }` copy it: a wrapper that changes the bytes
 * would otherwise be bypassed by the zero-copy path.
 */
export function withFile<T extends object>(transfer: T, file: OpenFile): T {
  return Object.defineProperty(transfer, "file", { value: file, enumerable: false });
}
