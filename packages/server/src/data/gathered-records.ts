import { returnBuffer, takeBuffer } from "./buffer-pool.js";

/** Collects what TLS has decrypted. Memory of its own for each record would keep the collector busier than the cipher. */
export class GatheredRecords {
  #pooled: Buffer | undefined;
  #filled = 0;
  /** What came after the pooled buffer was full, or while there was none. */
  readonly #rest: Buffer[] = [];
  length = 0;

  add(record: Buffer): void {
    if (this.length === 0) this.#pooled = takeBuffer();
    if (this.#pooled && this.#rest.length === 0 && this.#filled + record.length <= this.#pooled.length) {
      this.#pooled.set(record, this.#filled);
      this.#filled += record.length;
    } else {
      this.#rest.push(Buffer.from(record));
    }
    this.length += record.length;
  }

  /** Valid until `release`. */
  get pieces(): Buffer[] {
    return this.#pooled ? [this.#pooled.subarray(0, this.#filled), ...this.#rest] : this.#rest;
  }

  release(): void {
    returnBuffer(this.#pooled);
    this.#pooled = undefined;
  }
}
