import type { Socket } from "node:net";
import { TLSSocket, type TLSSocketOptions } from "node:tls";

// An alert with the most padding that a usual cipher adds. Anything longer is a record of data that was cut off.
const LONGEST_ALERT = 128;

/**
 * Tells a close_notify from a bare end of the TCP stream, which Node reports alike. A close_notify is bytes: it comes
 * in the same read as the last record, or adds a few to the count. A bare end comes in a later turn, and adds none.
 */
export class DataSocket extends TLSSocket {
  readonly #raw: Socket;
  /** `undefined` during the turn of the event loop that brought a record. */
  #readAtLastRecord: number | undefined = 0;
  lacksCloseNotify = false;

  constructor(raw: Socket, options: TLSSocketOptions) {
    super(raw, options);
    this.#raw = raw;
    this.once("secure", () => this.noteRecord());
  }

  noteRecord(): void {
    if (this.#readAtLastRecord === undefined) return;
    this.#readAtLastRecord = undefined;
    setImmediate(() => (this.#readAtLastRecord = this.#raw.bytesRead));
  }

  override push(chunk: unknown, encoding?: BufferEncoding): boolean {
    if (chunk !== null) this.noteRecord();
    else if (this.#readAtLastRecord !== undefined) {
      const since = this.#raw.bytesRead - this.#readAtLastRecord;
      this.lacksCloseNotify = since === 0 || since > LONGEST_ALERT;
    }
    return super.push(chunk, encoding);
  }
}
