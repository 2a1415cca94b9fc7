import { BOUNDS, ReplyParser, utf8, type Reply } from "@hawser/protocol";
import type { Settings } from "../options.js";

const PLAIN_REPLIES = /^(?:[1-5]\d\d [ -~]*\r\n)+$/;

/** Replies that have arrived and are still to be read. It throws for what cannot be a reply, and for too many. */
export class Inbox {
  readonly #settings: Settings;
  readonly #parser: ReplyParser;
  readonly #replies: Reply[] = [];
  #skipped = 0;

  constructor(settings: Settings) {
    this.#settings = settings;
    this.#parser = new ReplyParser(settings.codec, BOUNDS);
  }

  get empty(): boolean {
    return this.#replies.length === 0;
  }

  /** Whether something has arrived that is not a whole reply yet. */
  get midway(): boolean {
    return this.#parser.midway;
  }

  /** A string has a character for each byte. */
  put(bytes: Buffer | string): void {
    if (typeof bytes !== "string") return this.#parse(bytes);
    if (this.#settings.codec !== utf8 || this.midway || !PLAIN_REPLIES.test(bytes)) {
      return this.#parse(Buffer.from(bytes, "latin1"));
    }
    // Nearly every read holds whole replies of one ASCII line each, which need no parser.
    for (let start = 0, end = 0; start < bytes.length; start = end + 2) {
      end = bytes.indexOf("\r", start);
      this.#add({ code: Number(bytes.slice(start, start + 3)), text: bytes.slice(start + 4, end) });
    }
  }

  /** The first reply with at least this code. Those before it are dropped. */
  take(lowestCode: number): Reply | undefined {
    let reply = this.#replies.shift();
    for (; reply && reply.code < lowestCode; reply = this.#replies.shift()) {
      if (++this.#skipped >= BOUNDS.strayReplies) throw new Error("The server sends preliminary replies without end.");
    }
    if (reply) this.#skipped = 0;
    return reply;
  }

  /** A parting 421 is kept, since it has the reason. */
  dropStrays(): void {
    if (!this.empty && this.#replies.at(-1)?.code !== 421) this.clear();
  }

  clear(): void {
    this.#replies.length = 0;
  }

  #parse(chunk: Buffer): void {
    this.#parser.push(chunk);
    for (let reply = this.#parser.next(); reply; reply = this.#parser.next()) this.#add(reply);
  }

  #add(reply: Reply): void {
    this.#settings.trace?.(`< ${reply.code} ${reply.text}`);
    if (this.#replies.push(reply) > BOUNDS.strayReplies) throw new Error("The server sends replies unasked.");
  }
}
