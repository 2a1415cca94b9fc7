import { Duplex } from "node:stream";

const HEADER_LENGTH = 5;
const isRecordType = (byte: number) => byte >= 0x14 && byte <= 0x18;

/**
 * Stands between a socket and TLS, so that the socket can go on in clear text after CCC (RFC 4217, 5).
 * Node's TLS never gives back a socket that it was handed directly.
 */
export class TlsCarrier extends Duplex {
  readonly #raw: Duplex;
  #unread: Buffer = Buffer.alloc(0);
  #restOfRecord = 0;
  #clear = false;
  #onClearText: ((bytes: Buffer) => void) | undefined;

  constructor(raw: Duplex) {
    super();
    this.#raw = raw;
    raw.on("data", (chunk: Buffer) => this.#sort(chunk));
    raw.on("end", () => this.push(null));
    raw.on("error", (error) => this.destroy(error));
    raw.on("close", () => this.destroy());
  }

  /** From now on, ending TLS leaves the socket open, and whatever follows the last record goes to the callback. */
  release(onClearText: (bytes: Buffer) => void): void {
    this.#onClearText = onClearText;
    this.#raw.resume();
  }

  override _read(): void {
    if (!this.#onClearText) this.#raw.resume();
  }

  override _write(chunk: Buffer, _encoding: string, done: (error?: Error | null) => void): void {
    this.#raw.write(chunk, done);
  }

  override _final(done: () => void): void {
    if (this.#onClearText) done();
    else this.#raw.end(done);
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    if (!this.#onClearText) this.#raw.destroy();
    done(error);
  }

  #sort(chunk: Buffer): void {
    let bytes = Buffer.concat([this.#unread, chunk]);
    this.#unread = Buffer.alloc(0);
    while (bytes.length > 0) {
      if (this.#restOfRecord === 0) {
        // Once clear text has begun, no byte of it starts a record.
        if (this.#clear || !isRecordType(bytes.readUInt8(0))) {
          this.#clear = this.#onClearText !== undefined;
          // Before CCC it is for TLS to reject.
          if (this.#onClearText) return this.#onClearText(bytes);
          this.#restOfRecord = bytes.length;
        } else if (bytes.length < HEADER_LENGTH) {
          this.#unread = bytes;
          return;
        } else {
          this.#restOfRecord = HEADER_LENGTH + bytes.readUInt16BE(3);
        }
      }
      const piece = bytes.subarray(0, this.#restOfRecord);
      this.#restOfRecord -= piece.length;
      bytes = bytes.subarray(piece.length);
      if (!this.push(piece) && !this.#onClearText) this.#raw.pause();
    }
  }
}
