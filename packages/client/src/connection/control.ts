import { once } from "node:events";
import type { Socket } from "node:net";
import { finished } from "node:stream/promises";
import type { SecureContext, TLSSocket } from "node:tls";
import { TlsCarrier, utf8, type Reply } from "@hawser/protocol";
import { ConnectionError, errorFor, MalformedReplyError, messageOf } from "../errors.js";
import type { Settings } from "../options.js";
import { beginTls, dial, finishTls, nodeTls } from "./dial.js";
import { Inbox } from "./inbox.js";
import { ignore, timedOutWaitingFor, within } from "./waiting.js";
import { Watchdog } from "./watchdog.js";

// Some servers never answer a close_notify.
const CLOSE_NOTIFY_WAIT = 1000;

/** Whole codes, or first digits: `[2, 350]` is any 2xx, or 350. */
export type Expected = readonly number[];

export const isExpected = ({ code }: Reply, expected: Expected) =>
  expected.includes(code) || expected.includes(Math.floor(code / 100));

const READ_SIZE = 8 * 1024;
const BEYOND_PLAIN_ASCII = /[^ -~]/;

const masked = (line: string) => (/^(?:PASS|ACCT) /i.test(line) ? `${line.slice(0, 4)} ******` : line);

interface Reader {
  readonly lowestCode: number;
  resolve(reply: Reply): void;
  reject(error: unknown): void;
}

/** One control connection: lines out, replies in, and its TLS. */
export class Control {
  readonly raw: Socket;
  readonly #settings: Settings;
  readonly #inbox: Inbox;
  #socket: Socket;
  #carrier: TlsCarrier | undefined;
  #reader: Reader | undefined;
  #failure: (() => Error) | undefined;
  readonly #watchdog: Watchdog;
  #timedWaits = 0;
  /** The command whose reply is due, fit to be shown. */
  command: string | undefined;
  /** What data connections need to resume this connection's session. A TLS 1.3 ticket may be good only once. */
  readonly resumption: { secureContext?: SecureContext; session?: Buffer } = {};

  private constructor(settings: Settings, socket: Socket) {
    this.#settings = settings;
    this.#inbox = new Inbox(settings);
    this.#watchdog = new Watchdog(settings.timeout, () => this.#expire());
    this.raw = this.#socket = socket.setKeepAlive(true, 60_000);
    socket
      .on("data", this.#receive)
      .on("error", this.#lose)
      .on("close", () => this.#lose());
    socket.resume();
  }

  static async open(settings: Settings, signal: AbortSignal | undefined): Promise<Control> {
    const { host, port, secure, proxy } = settings;
    if (secure || proxy !== undefined) return new Control(settings, await dial(settings, { host, port }, { signal }));
    // With nothing layered on the socket, replies can skip its stream.
    const buffer = Buffer.allocUnsafeSlow(READ_SIZE);
    const callback = (count: number) => {
      control.#receive(buffer.toString("latin1", 0, count));
      return true;
    };
    const control = new Control(
      settings,
      await dial(settings, { host, port }, { signal, onread: { buffer, callback } }),
    );
    return control;
  }

  get alive(): boolean {
    return this.#failure === undefined;
  }

  /** Several lines go out in one write, or none does. */
  send(...lines: string[]): void {
    const { codec, trace } = this.#settings;
    let text = "";
    let plain = true;
    for (const line of lines) {
      text += `${line}\r\n`;
      if (!BEYOND_PLAIN_ASCII.test(line)) continue;
      this.#check(line);
      plain = false;
    }
    for (const line of lines) {
      this.command = masked(line);
      trace?.(`> ${this.command}`);
    }
    if (this.alive) this.#socket.write(plain && codec === utf8 ? text : codec.encode(text));
  }

  /** The next reply, however long it takes. */
  next(): Promise<Reply> {
    return this.#read(100);
  }

  /** The next reply that is not preliminary. */
  final(): Promise<Reply> {
    return this.#read(200);
  }

  /** Gives up the connection if the server is silent for too long, since a late reply would be taken for the next. */
  inTime<T>(waiting: Promise<T>): Promise<T> {
    this.#timedWaits++;
    this.#watchdog.watch(this.#settings.timeout);
    waiting.then(this.#endWait, this.#endWait);
    return waiting;
  }

  /** Sends commands, after dropping replies that nobody asked for. */
  begin(...lines: string[]): void {
    this.#inbox.dropStrays();
    this.send(...lines);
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
    if (!this.#inbox.empty || this.#inbox.midway) throw this.#refuse("Clear text follows the reply to AUTH.");
    const { tls, timeout } = this.#settings;
    this.resumption.secureContext = tls?.secureContext ?? nodeTls().createSecureContext(tls);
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

  #check(line: string): void {
    if (/[\r\n\0]/.test(line)) throw new TypeError("A command or path cannot hold CR, LF or NUL.");
    if (!(line.match(/[^ -~]/gu) ?? []).every((character) => this.#settings.codec.carries(character))) {
      throw new TypeError(`The connection's encoding cannot carry ${JSON.stringify(masked(line))}.`);
    }
  }

  #read(lowestCode: number): Promise<Reply> {
    return new Promise((resolve, reject) => {
      this.#reader = { lowestCode, resolve, reject };
      this.#serveReader();
    });
  }

  #serveReader(): void {
    const reader = this.#reader;
    if (!reader) return;
    try {
      const reply = this.#inbox.take(reader.lowestCode);
      if (!reply && this.alive) return;
      this.#reader = undefined;
      if (reply?.code === 421) this.destroy();
      if (reply) reader.resolve(reply);
      else reader.reject(this.#failure?.());
    } catch (error) {
      this.#refuse(messageOf(error));
    }
  }

  readonly #endWait = () => {
    if (--this.#timedWaits === 0) this.#watchdog.rest();
  };

  #expire(): void {
    this.#fail(() => {
      const what = this.command === undefined ? "the greeting" : `the reply to ${this.command}`;
      return timedOutWaitingFor(what, this.command);
    });
  }

  #refuse(reason: string): Error {
    const failure = () => new MalformedReplyError(reason, { command: this.command });
    this.#inbox.clear();
    this.#fail(failure);
    return failure();
  }

  #fail(failure: () => Error): void {
    this.#failure ??= failure;
    this.#socket.destroy();
    this.raw.destroy();
    this.#watchdog.stop();
    this.#serveReader();
  }

  readonly #lose = (cause?: Error) => {
    const message = cause ? `The connection was lost: ${messageOf(cause)}` : "The server closed the connection.";
    // TLS may still hold the last reply.
    setImmediate(() => this.#fail(() => new ConnectionError(message, { command: this.command, cause })));
  };

  readonly #receive = (bytes: Buffer | string) => {
    try {
      this.#inbox.put(bytes);
    } catch (error) {
      this.#refuse(messageOf(error));
    }
    if (this.#inbox.midway) this.#watchdog.feed();
    this.#serveReader();
  };
}
