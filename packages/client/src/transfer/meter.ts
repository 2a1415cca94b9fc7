import { setTimeout as delay } from "node:timers/promises";
import type { Reply } from "@hawser/protocol";

const PIECES_PER_SECOND = 20;
// After a pause, no more than this is made up for.
const LONGEST_CATCH_UP = 200;
const LARGEST_BRIEF = 512 * 1024;

export interface Progress {
  /** The position in the file. */
  readonly bytes: number;
  /** The file's size, if known. */
  readonly total: number | undefined;
}

export interface TransferOptions {
  /** The first byte to transfer. */
  readonly offset?: number;
  /** Transfer lines of text: CRLF on the wire, LF here. */
  readonly ascii?: boolean;
  /** Bytes a second. */
  readonly rate?: number;
  readonly onProgress?: (progress: Progress) => void;
  readonly signal?: AbortSignal;
}

export interface TransferResult {
  /** What was transferred from the offset on. */
  readonly bytes: number;
  readonly reply: Reply;
}

/** Whether others may wait behind a transfer of this size. */
export const isBrief = (size: number | undefined, { rate }: TransferOptions) =>
  size !== undefined && size <= LARGEST_BRIEF && rate === undefined;

/** Counts a transfer's bytes, reports them and keeps to its rate. */
export class Meter {
  readonly #options: TransferOptions;
  readonly #pieceSize: number;
  #due = 0;
  readonly start: number;
  position: number;
  total: number | undefined;

  constructor(options: TransferOptions) {
    const { offset = 0, rate = Infinity, ascii } = options;
    if (!Number.isSafeInteger(offset) || offset < 0) throw new RangeError("offset must be a whole number of bytes.");
    if (offset > 0 && ascii) throw new RangeError("An offset needs binary mode, since line ends change the count.");
    if (!(rate > 0)) throw new RangeError("rate must be a positive number of bytes a second.");
    this.#options = options;
    this.#pieceSize = Math.ceil(rate / PIECES_PER_SECOND);
    this.start = this.position = offset;
  }

  /** Hands a chunk to `deliver`, in pieces that keep to the rate. */
  async pass(chunk: Uint8Array, deliver: (piece: Uint8Array) => unknown, signal: AbortSignal): Promise<void> {
    const { rate, onProgress } = this.#options;
    for (let at = 0; at < chunk.length; at += this.#pieceSize) {
      const piece = chunk.subarray(at, at + this.#pieceSize);
      if (rate) {
        const now = performance.now();
        this.#due = Math.max(this.#due || now, now - LONGEST_CATCH_UP) + (piece.length / rate) * 1000;
        if (this.#due > now) await delay(this.#due - now, undefined, { signal }).catch(() => signal.throwIfAborted());
      }
      await deliver(piece);
      this.position += piece.length;
      onProgress?.({ bytes: this.position, total: this.total });
    }
  }
}
