const CR = 0x0d;
const LF = 0x0a;
const EMPTY = Buffer.alloc(0);

/** Stands for a line that passed the limit, and whose bytes were dropped. */
export const LINE_TOO_LONG = Symbol("line too long");

export type FramedLine = Buffer | typeof LINE_TOO_LONG;

/** Cuts a byte stream into lines that end in CRLF or a bare LF, in bounded memory. */
export class LineFramer {
  readonly #maxLength: number;
  #unread: Buffer = EMPTY;
  #skipping = false;
  #lineFeedMayFollow = false;

  constructor(maxLength: number) {
    this.#maxLength = maxLength;
  }

  /** The bytes that `next` has not consumed yet. */
  get unread(): Buffer {
    return this.#unread;
  }

  push(chunk: Buffer): void {
    this.#unread = this.#unread.length === 0 ? chunk : Buffer.concat([this.#unread, chunk]);
  }

  /** The next whole line without its ending. An overlong line is reported once, as soon as it is known. */
  next(): FramedLine | undefined {
    this.#dropLeftovers();
    const end = this.#unread.indexOf(LF);
    const stop = end < 0 ? this.#unread.length : end;
    const length = this.#unread[stop - 1] === CR ? stop - 1 : stop;
    if (length > this.#maxLength) {
      this.#skipping = true;
      this.#dropLeftovers();
      return LINE_TOO_LONG;
    }
    if (end < 0) return undefined;
    const line = this.#unread.subarray(0, length);
    this.#consume(end + 1);
    return line;
  }

  /** Like `next`, but first lets `findEnd` name a CR at which the line ends even if no LF follows. */
  nextEndingEarly(findEnd: (unread: Buffer) => number): FramedLine | undefined {
    this.#dropLeftovers();
    const end = findEnd(this.#unread);
    if (end < 0) return this.next();
    const line = this.#unread.subarray(0, end);
    this.#consume(end + 1);
    this.#lineFeedMayFollow = true;
    return line;
  }

  #dropLeftovers(): void {
    if (this.#unread.length === 0) return;
    if (this.#lineFeedMayFollow) {
      this.#lineFeedMayFollow = false;
      if (this.#unread[0] === LF) this.#consume(1);
    } else if (this.#skipping) {
      const end = this.#unread.indexOf(LF);
      this.#skipping = end < 0;
      this.#consume(end < 0 ? this.#unread.length : end + 1);
    }
  }

  #consume(count: number): void {
    // An empty view would keep the whole chunk alive for as long as the connection idles.
    this.#unread = count < this.#unread.length ? this.#unread.subarray(count) : EMPTY;
  }
}
