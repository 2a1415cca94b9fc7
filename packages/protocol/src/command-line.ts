import { LineFramer, type FramedLine } from "./line-framer.js";

const SPACE = 0x20;
const CR = 0x0d;
const FIRST_TELNET_CODE = 0xf0;
const TELNET_WILL = 0xfb;
const TELNET_DONT = 0xfe;
const MAX_TELNET_PREFIX = 32;

export interface CommandLine {
  /** In upper case. */
  readonly verb: string;
  /** Everything behind the first space, untrimmed and not yet decoded. */
  readonly argument: Buffer;
}

// Clients put Telnet's Interrupt and Synch before ABOR (RFC 959, 4.1.3), and the kernel removes whichever
// byte was urgent. Inside an argument 0xFF stays as it is: it is a letter in code pages, and few clients double it.
function verbStart(line: Buffer): number {
  let at = 0;
  for (let byte = line[0]; byte !== undefined && at < MAX_TELNET_PREFIX; byte = line[at]) {
    if (byte < FIRST_TELNET_CODE && byte !== SPACE) break;
    at += byte >= TELNET_WILL && byte <= TELNET_DONT ? 2 : 1;
  }
  return Math.min(at, line.length);
}

// Python's ftplib sends ABOR as urgent data, which takes the final LF out of the stream.
function endOfUrgentAbort(unread: Buffer): number {
  const start = verbStart(unread);
  const end = start + "ABOR".length;
  return unread[end] === CR && unread.toString("latin1", start, end).toUpperCase() === "ABOR" ? end : -1;
}

/** Frames what clients send on the control connection. */
export class CommandFramer {
  readonly #lines: LineFramer;

  constructor(maxLength: number) {
    this.#lines = new LineFramer(maxLength);
  }

  push(chunk: Buffer): void {
    this.#lines.push(chunk);
  }

  next(): FramedLine | undefined {
    return this.#lines.nextEndingEarly(endOfUrgentAbort);
  }
}

export function parseCommandLine(line: Buffer): CommandLine {
  const start = verbStart(line);
  const space = line.indexOf(SPACE, start);
  const end = space < 0 ? line.length : space;
  return { verb: line.toString("latin1", start, end).toUpperCase(), argument: line.subarray(end + 1) };
}
