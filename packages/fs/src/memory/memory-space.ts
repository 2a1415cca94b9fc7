import { StorageError } from "../storage-error.js";

/** Roughly what a name and its record take, so that empty files cannot fill the memory either. */
export const ENTRY_COST = 1024;

/** The bytes that one memory storage may hold. */
export class MemorySpace {
  #free: number;

  constructor(maxSize: number) {
    if (typeof maxSize !== "number" || !(maxSize > 0)) {
      throw new RangeError(`maxSize must be a number of bytes above zero, not ${String(maxSize)}.`);
    }
    this.#free = maxSize;
  }

  get free(): number {
    return this.#free;
  }

  take(bytes: number): void {
    if (bytes > this.#free) throw new StorageError("no-space");
    this.#free -= bytes;
  }

  giveBack(bytes: number): void {
    this.#free += bytes;
  }
}
