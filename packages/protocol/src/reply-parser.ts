import { parseHostPort, type Endpoint } from "./address.js";
import { BOUNDS } from "./bounds.js";
import { LINE_TOO_LONG, LineFramer } from "./line-framer.js";
import type { Reply } from "./reply.js";
import type { TextCodec } from "./text-codec.js";

const FIRST_LINE = /^([1-5]\d\d)(?:([ -])|$)/;

/** Turns what a server sends into replies, in bounded memory. */
export class ReplyParser {
  readonly #lines: LineFramer;
  readonly #codec: TextCodec;
  readonly #maxSize: number;
  #open: { code: string; lines: string[]; size: number } | undefined;

  constructor(codec: TextCodec, bounds: { lineLength: number; replySize: number }) {
    this.#lines = new LineFramer(bounds.lineLength);
    this.#codec = codec;
    this.#maxSize = bounds.replySize;
  }

  /** Whether something has arrived that is not a whole reply yet. */
  get midway(): boolean {
    return this.#open !== undefined || this.#lines.unread.length > 0;
  }

  push(chunk: Buffer): void {
    this.#lines.push(chunk);
  }

  /** Throws a SyntaxError for what cannot be a reply. */
  next(): Reply | undefined {
    for (let line = this.#lines.next(); line !== undefined; line = this.#lines.next()) {
      if (line === LINE_TOO_LONG) throw new SyntaxError("A line of the reply is too long.");
      const reply = this.#take(this.#codec.decode(line));
      if (reply) return reply;
    }
    return undefined;
  }

  #take(line: string): Reply | undefined {
    const [, code, mark] = FIRST_LINE.exec(line) ?? [];
    if (!this.#open) {
      // Some devices put an empty line behind a reply.
      if (line === "") return undefined;
      if (!code) throw new SyntaxError(`Not an FTP reply: ${JSON.stringify(line.slice(0, 80))}.`);
    }
    const open = (this.#open ??= { code: code ?? "", lines: [], size: 0 });
    open.size += line.length + 2;
    if (open.size > this.#maxSize) throw new SyntaxError("The reply is too long.");
    open.lines.push(code === open.code ? line.slice(4) : line);
    if (code !== open.code || mark === "-") return undefined;
    this.#open = undefined;
    return { code: Number(code), text: open.lines.join("\n") };
  }
}

/** The address in a 227, with or without parentheses (RFC 1123, 4.1.2.6). */
export function passiveEndpointIn(text: string): Endpoint | undefined {
  return parseHostPort(/(?<!\d)\d{1,3}(?:, ?\d{1,3}){5}(?!\d)/.exec(text)?.[0] ?? "");
}

/** The port in a 229. */
export function passivePortIn(text: string): number | undefined {
  const port = Number(/([^\d\s])\1\1(\d{1,5})\1/.exec(text)?.[2]);
  return port > 0 && port <= 0xffff ? port : undefined;
}

/** The path in a 257. */
export function quotedPathIn(text: string): string | undefined {
  // On a whole reply of the largest size, the expression would run out of stack.
  const start = text.slice(0, BOUNDS.lineLength);
  return /"((?:[^"]|"")*)"/.exec(start)?.[1]?.replaceAll('""', '"') ?? /^\/\S*/.exec(start)?.[0];
}

/** The size in a 150. It stands last, since a file's name may look like one. */
export function announcedSizeIn(text: string): number | undefined {
  const digits = /\((\d{1,15}) bytes\)\.?\s*$/i.exec(text)?.[1];
  return digits === undefined ? undefined : Number(digits);
}
