import { BOUNDS, CommandFramer, LINE_TOO_LONG, parseCommandLine } from "@hawser/protocol";

// What nearly every read holds: one whole command in printable ASCII.
const PLAIN_COMMAND = /^([A-Z]{3,4})(?: ([ -~]*))?\r\n$/;

export interface Request {
  /** In upper case. */
  readonly verb: string;
  /** Not yet decoded. It is a string only if it is ASCII. */
  readonly argument: string | Buffer;
}

/** Cuts what a client sends into commands. The framer exists only while it is needed. */
export class CommandReader {
  #plain: Request | undefined;
  #framer: CommandFramer | undefined;
  #endsLine = true;

  /** Takes bytes, one for each character. */
  push(received: string): void {
    const match = this.#framer || this.#plain ? null : PLAIN_COMMAND.exec(received);
    if (match && received.length <= BOUNDS.commandLength) {
      this.#plain = { verb: match[1] ?? "", argument: match[2] ?? "" };
      return;
    }
    (this.#framer ??= new CommandFramer(BOUNDS.commandLength)).push(Buffer.from(received, "latin1"));
    this.#endsLine = received.endsWith("\n");
  }

  next(): Request | typeof LINE_TOO_LONG | undefined {
    const plain = this.#plain;
    this.#plain = undefined;
    if (plain || !this.#framer) return plain;
    const line = this.#framer.next();
    if (line === undefined && this.#endsLine) this.#framer = undefined;
    return line === undefined || line === LINE_TOO_LONG ? line : parseCommandLine(line);
  }
}
