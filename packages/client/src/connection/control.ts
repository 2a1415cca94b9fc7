import { once } from "node:events";
import type { Socket } from "node:net";
import { finished } from "node:stream/promises";
import { createSecureContext, type SecureContext, type TLSSocket } from "node:tls";
import { BOUNDS, ReplyParser, TlsCarrier, type Reply } from "@hawser/protocol";
import { ConnectionError, errorFor, MalformedReplyError, messageOf } from "../errors.js";
import type { Settings } from "../options.js";
import { beginTls, finishTls } from "./dial.js";
import { ignore, within } from "./waiting.js";

// Some servers never answer a close_notify.
const CLOSE_NOTIFY_WAIT = 1000;

/** Whole codes, or first digits: `[2, 350]` is any 2xx, or 350. */
export type Expected = readonly number[];

export const isExpected = ({ code }: Reply, expected: Expected) =>
  expected.includes(code) || expected.includes(Math.floor(code / 100));

/** One control connection: lines out, replies in, and its TLS. */
export class Control {
  readonly raw: Socket;
  readonly #settings: Settings;
  readonly #parser: ReplyParser;
  readonly #replies: Reply[] = [];
  #socket: Socket;
  #carrier: TlsCarrier | undefined;
  #wake = ignore;
  #failure: (() => Error) | undefined;
  #timer: NodeJS.Timeout | undefined;
  /** The latest command, fit to be shown. */
  command: string | undefined;
  /** What data connections need to resume this connection's session. A TLS 1.3 ticket may be good only once. */
  readonly resumption: { secureContext?: SecureContext; session?: Buffer } = {};

  constructor(settings: Settings, socket: Socket) {
    this.#settings = settings;
    this.#parser = new ReplyParser(settings.codec, BOUNDS);
    this.raw = this.#socket = socket.setKeepAlive(true, 60_000);
    socket
      .on("data", this.#receive)
      .on("error", this.#lose)
      .on("close", () => this.#lose());
    socket.resume();
  }

  get alive(): boolean {
    return this.#failure === undefined;
  }

  send(line: string): void {
    const { codec, trace } = this.#settings;
    if (/[\r\n\0]/.test(line)) throw new TypeError("A command or path cannot hold CR, LF or NUL.");
    const bytes = codec.encode(`${line}\r\n`);
    const shown = line.replace(/^(PASS|ACCT) .*/is, "$1 ******");
    if (!(line.match(/[^ -~]/gu) ?? []).every((character) => codec.carries(character))) {
      throw new TypeError(`The connection's encoding cannot carry ${JSON.stringify(shown)}.`);
    }
    this.command = shown;
    trace?.(`> ${shown}`);
    if (this.alive) this.#socket.write(bytes);
  }

  /** The next reply, however long it takes. */
  async next(): Promise<Reply> {
    while (this.#replies.length === 0 && this.alive) await new Promise<void>((resolve) => (this.#wake = resolve));
    const reply = this.#replies.shift();
    if (!reply) throw this.#failure?.();
    if (reply.code === 421) this.destroy();
    return reply;
  }

  /** Gives up the connection if the server is silent for too long, since a late reply would be taken for the next. */
  async inTime<T>(waiting: Promise<T>): Promise<T> {
    const { timeout } = this.#settings;
    const expired = () => {
      const what = this.command === undefined ? "the greeting" : `the reply to ${this.command}`;
      return new ConnectionError(`Timed out waiting for ${what}.`, { command: this.command, timedOut: true });
    };
    const timer = (this.#timer = setTimeout(() => this.#fail(expired), timeout));
    try {
      return await waiting;
    } finally {
      clearTimeout(timer);
    }
  }

  /** The next reply that is not preliminary. */
  async final(): Promise<Reply> {
    for (let count = 0; count < BOUNDS.strayReplies; count++) {
      const reply = await this.next();
      if (reply.code >= 200) return reply;
    }
    throw this.#refuse("The server sends preliminary replies without end.");
  }

  /** Sends a command, after dropping replies that nobody asked for. A parting 421 is kept, since it has the reason. */
  begin(line: string): void {
    if (this.#replies.at(-1)?.code !== 421) this.#replies.length = 0;
    this.send(line);
  }

  async ask(line: string, expected: Expected = [2]): Promise<Reply> {
    this.begin(line);
    const wantsPreliminary = expected.some((code) => code === 1 || (code >= 100 && code < 200));
    const reply = await this.inTime(wantsPreliminary ? this.next() : this.final());
    if (!isExpected(reply, expected)) throw errorFor(this.command, reply);
    return reply;
  }

  async startTls(signal: AbortSignal | undefined): Promise<void> {
    // It could be anybody's, and would be read as if TLS had protected it.
    if (this.#replies.length > 0 || this.#parser.midway) throw this.#refuse("Clear text follows the reply to AUTH.");
    const { tls, timeout } = this.#settings;
    this.resumption.secureContext = tls?.secureContext ?? createSecureContext(tls);
    this.#carrier = new TlsCarrier(this.raw.off("data", this.#receive));
    const socket = (this.#socket = beginTls(this.#settings, this.#carrier, this.resumption));
    this.keepTicketsOf(socket);
    socket.on("data", this.#receive).on("error", this.#lose).on("end", this.#lose);
    await finishTls(socket, timeout, signal);
  }

  keepTicketsOf(socket: TLSSocket): void {
    socket.on("session", (session: Buffer) => (this.resumption.session = session));
  }

  /** Sends CCC, and goes on in clear text. */
  async endTls(): Promise<void> {
    const socket = this.#socket;
    // Before the command, since the server's close_notify may come together with its reply.
    socket.off("end", this.#lose);
    await this.ask("CCC").catch((error: unknown) => {
      socket.on("end", this.#lose);
      throw error;
    });
    if (socket === this.raw) return;
    this.#carrier?.release(this.#receive);
    socket.off("error", this.#lose);
    this.#socket = this.raw;
    await within(finished(socket.end()), CLOSE_NOTIFY_WAIT, "close_notify").catch(ignore);
  }

  /** Closes politely, so that TLS ends with a close_notify. */
  async end(): Promise<void> {
    if (this.alive) await within(once(this.#socket.end(), "finish"), CLOSE_NOTIFY_WAIT, "the end").catch(ignore);
    this.destroy();
  }

  destroy(): void {
    this.#fail(() => new ConnectionError("The connection is closed.", { command: this.command }));
  }

  #refuse(reason: string): Error {
    const failure = () => new MalformedReplyError(reason, { command: this.command });
    this.#replies.length = 0;
    this.#fail(failure);
    return failure();
  }

  #fail(failure: () => Error): void {
    this.#failure ??= failure;
    this.#socket.destroy();
    this.raw.destroy();
    this.#wake();
  }

  readonly #lose = (cause?: Error) => {
    const message = cause ? `The connection was lost: ${messageOf(cause)}` : "The server closed the connection.";
    // TLS may still hold the last reply.
    setImmediate(() => this.#fail(() => new ConnectionError(message, { command: this.command, cause })));
  };

  readonly #receive = (chunk: Buffer) => {
    this.#parser.push(chunk);
    try {
      for (let reply = this.#parser.next(); reply; reply = this.#parser.next()) {
        this.#settings.trace?.(`< ${reply.code} ${reply.text}`);
        if (this.#replies.push(reply) > BOUNDS.strayReplies) throw new Error("The server sends replies unasked.");
      }
    } catch (error) {
      this.#refuse(messageOf(error));
    }
    if (this.#parser.midway) this.#timer?.refresh();
    this.#wake();
  };
}
