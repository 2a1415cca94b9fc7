import { createHash } from "node:crypto";

const SMALL_FILE = 256 * 1024;

/** Gathers one part and hashes it on the way. It is reused, since parts left to the garbage collector pile up. */
export class PartBuffer {
  #bytes = Buffer.alloc(0);
  #length = 0;
  #hash = createHash("sha256");

  constructor(private readonly capacity: number) {}

  /** Returns what did not fit. */
  fill(chunk: Uint8Array): Uint8Array {
    const piece = chunk.subarray(0, this.capacity - this.#length);
    const needed = this.#length + piece.length;
    if (needed > this.#bytes.length) {
      const grown = Buffer.allocUnsafe(needed > SMALL_FILE ? this.capacity : Math.min(SMALL_FILE, needed * 2));
      this.#bytes.copy(grown, 0, 0, this.#length);
      this.#bytes = grown;
    }
    this.#bytes.set(piece, this.#length);
    this.#hash.update(piece);
    this.#length = needed;
    return chunk.subarray(piece.length);
  }

  /** The bytes stay valid until the next `fill`. */
  drain(): { bytes: Uint8Array; sha256: string } {
    const part = { bytes: this.#bytes.subarray(0, this.#length), sha256: this.#hash.digest("hex") };
    this.#length = 0;
    this.#hash = createHash("sha256");
    return part;
  }
}
