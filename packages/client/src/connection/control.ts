import type { Socket } from "node:net";
import { finished } from "node:stream/promises";
import type { SecureContext, TLSSocket } from "node:tls";
import { BOUNDS, ReplyParser, TlsCarrier, type Reply } from "@hawser/protocol";
import { ConnectionError, errorFor, MalformedReplyError, messageOf, OutOfStepError } from "../errors.js";
import type { Settings } from "../options.js";
import { beginTls, finishTls, groupOf, secureContextFor } from "./dial.js";
import type { Knowledge } from "./knowledge.js";
import { RequestQueue, type Request } from "./request-queue.js";
import { ignore, timedOutWaitingFor, within } from "./waiting.js";
import { Watchdog } from "./watchdog.js";

// Some servers never answer a close_notify.
const CLOSE_NOTIFY_WAIT = 1000;

/** Whole codes, or first digits: `[2, 350]` is any 2xx, or 350. */
export type Expected = readonly number[];

const isExpected = ({ code }: Reply, expected: Expected) =>
  expected.includes(code) || expected.includes(Math.floor(code / 100));

const masked = (line: string) => (/^(?:PASS|ACCT) /i.test(line) ? `${line.slice(0, 4)} ******` : line);

const shown = ({ lines: [line] }: Request) => line && masked(line);

/** A command that the next one depends on, as RNTO does on RNFR. */
export interface Preamble {
  readonly line: string;
  readonly expected: Expected;
}

type Asking = Partial<Pick<Request, "timeout" | "blocks">> & { readonly after?: Preamble };

type Failure = (command: string | undefined) => Error;

/** One control connection: commands out, replies in, and its TLS. Commands may be given at any time, and keep their order. */
export class Control {
  readonly raw: Socket;
  readonly requests: RequestQueue;
  readonly greeting: Promise<Reply>;
  readonly #settings: Settings;
  readonly #knowledge: Knowledge;
  readonly #parser: ReplyParser;
  readonly #watchdog: Watchdog;
  #socket: Socket;
  #carrier: TlsCarrier | undefined;
  #failure: Failure | undefined;
  /** What data connections need to resume this connection's session. A TLS 1.3 ticket may be good only once. */
  readonly resumption: { secureContext?: SecureContext; session?: Buffer } = {};

  constructor(settings: Settings, knowledge: Knowledge, socket: Socket) {
    this.#settings = settings;
    this.#knowledge = knowledge;
    this.#parser = new ReplyParser(settings.codec, BOUNDS);
    this.#watchdog = new Watchdog(settings.timeout, () => this.#expire());
    this.requests = new RequestQueue({
      batches: () => knowledge.batches === true,
      write: (lines) => this.#write(lines),
      expectReplyWithin: (timeout) => (timeout === Infinity ? this.#watchdog.rest() : this.#watchdog.watch(timeout)),
    });
    this.raw = this.#socket = socket.setKeepAlive(true, 60_000);
    socket
      .on("data", this.#receive)
      .on("error", this.#lose)
      .on("close", () => this.#lose());
    socket.resume();
    this.greeting = new Promise((resolve, reject) => this.requests.add(this.#asking([], [2], resolve, reject)));
    this.greeting.catch(ignore);
  }

  get alive(): boolean {
    return this.#failure === undefined;
  }

  /** Why it is no longer alive. */
  get failure(): Error | undefined {
    return this.#failure?.(undefined);
  }

  ask(line: string, expected: Expected = [2], options: Asking = {}): Promise<Reply> {
    const { after, blocks, timeout = this.#settings.timeout } = options;
    return new Promise((resolve, reject) => {
      this.submit({ ...this.#asking([line], expected, resolve, reject), timeout, blocks }, after);
    });
  }

  /** With `after`, the request is sent only if that succeeds, and no command comes between the two. */
  submit(request: Request, after?: Preamble): void {
    for (const line of [...request.lines, after?.line ?? ""]) this.check(line);
    if (after) {
      let allowed = false;
      const allow = () => void (allowed = true);
      this.requests.add(this.#asking([after.line], after.expected, allow, (error) => request.fail(error)));
      Object.assign(request, { waits: true, onTurn: () => allowed });
    }
    this.requests.add(request);
    if (this.#failure) this.#fail(this.#failure);
  }

  /** Gets back in step when it is not known how many replies are due, as after ABOR. A NOOP shows where they end. */
  resynchronise(): Promise<void> {
    return new Promise((resolve, fail) => {
      const take = ({ code }: Reply) => code === 200 && (resolve(), true);
      const { timeout } = this.#settings;
      this.requests.add({ lines: ["NOOP"], timeout, waits: true, blocks: true, take, fail }, { first: true });
      if (this.#failure) this.#fail(this.#failure);
    });
  }

  check(line: string): void {
    if (/[\r\n\0]/.test(line)) throw new TypeError("A command or path cannot hold CR, LF or NUL.");
    if (!(line.match(/[^ -~]/gu) ?? []).every((character) => this.#settings.codec.carries(character))) {
      throw new TypeError(`The connection's encoding cannot carry ${JSON.stringify(masked(line))}.`);
    }
  }

  async startTls(signal: AbortSignal | undefined): Promise<void> {
    const [settings, knowledge] = [this.#settings, this.#knowledge];
    // It could be anybody's, and would be read as if TLS had protected it.
    if (this.requests.hasStrays || this.#parser.midway) throw this.#refuse("Clear text follows the reply to AUTH.");
    const offered = knowledge.tlsGroup;
    // Forgotten meanwhile, so that a server whose settings have changed is offered all groups on the next try.
    knowledge.tlsGroup = undefined;
    this.resumption.secureContext = secureContextFor(settings, offered);
    this.#carrier = new TlsCarrier(this.raw.off("data", this.#receive));
    const socket = (this.#socket = beginTls(settings, this.#carrier, this.resumption));
    this.keepTicketsOf(socket);
    socket.on("data", this.#receive).on("error", this.#lose).on("end", this.#lose);
    await finishTls(socket, settings.timeout, signal);
    knowledge.tlsGroup = groupOf(socket);
    this.resumption.secureContext = secureContextFor(settings, knowledge.tlsGroup);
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
    const end = () => new Promise((resolve) => this.#socket.end().once("finish", resolve).once("close", resolve));
    if (this.alive && this.#socket.writable) await within(end(), CLOSE_NOTIFY_WAIT, "the end").catch(ignore);
    this.destroy();
  }

  destroy(): void {
    this.#fail((command) => new ConnectionError("The connection is closed.", { command }));
  }

  /** Gives up a connection whose replies can no longer be matched with its commands. */
  loseStep(): Error {
    const failure: Failure = (command) => new OutOfStepError("The server's replies are out of step.", { command });
    this.#failure = undefined;
    this.#fail(failure);
    return failure(undefined);
  }

  #asking(lines: string[], expected: Expected, resolve: (reply: Reply) => void, fail: Request["fail"]): Request {
    const wantsPreliminary = expected.some((code) => code === 1 || (code >= 100 && code < 200));
    const request: Request = {
      lines,
      timeout: this.#settings.timeout,
      fail,
      take: (reply) => {
        if (reply.code < 200 && !wantsPreliminary) return false;
        if (isExpected(reply, expected)) resolve(reply);
        else if (reply.code < 400 && this.requests.batched) this.#stopBatching();
        else fail(errorFor(shown(request), reply));
        return true;
      },
    };
    return request;
  }

  #stopBatching(): void {
    this.#knowledge.batches = false;
    this.loseStep();
  }

  #write(lines: readonly string[]): void {
    const { codec, trace } = this.#settings;
    try {
      for (const line of lines) trace?.(`> ${masked(line)}`);
      if (this.alive) this.#socket.write(codec.encode(`${lines.join("\r\n")}\r\n`));
    } catch (error) {
      this.#refuse(messageOf(error));
    }
  }

  // A late reply would be taken for the next command's, so the connection is given up.
  #expire(): void {
    if (this.requests.batched && this.#knowledge.batches) return this.#stopBatching();
    this.#fail((command) => timedOutWaitingFor(command ? `the reply to ${command}` : "the greeting", command));
  }

  #refuse(reason: string): Error {
    const failure: Failure = (command) => new MalformedReplyError(reason, { command });
    this.#fail(failure);
    return failure(undefined);
  }

  #fail(reason: Failure): void {
    const failure = (this.#failure ??= reason);
    this.#socket.destroy();
    this.raw.destroy();
    this.requests.failAll((request) => failure(shown(request)));
    this.#watchdog.stop();
  }

  readonly #lose = (cause?: Error) => {
    const message = cause ? `The connection was lost: ${messageOf(cause)}` : "The server closed the connection.";
    // TLS may still hold the last reply.
    setImmediate(() => this.#fail((command) => new ConnectionError(message, { command, cause })));
  };

  readonly #receive = (bytes: Buffer) => {
    try {
      this.#parser.push(bytes);
      for (let reply = this.#parser.next(); reply && this.alive; reply = this.#parser.next()) this.#dispatch(reply);
      if (this.#parser.midway) this.#watchdog.feed();
    } catch (error) {
      this.#refuse(messageOf(error));
    }
  };

  #dispatch(reply: Reply): void {
    this.#settings.trace?.(`< ${reply.code} ${reply.text}`);
    // No reply follows a 421, and it says why for every command that is left.
    if (reply.code === 421) this.#fail((command) => errorFor(command, reply));
    else this.requests.deliver(reply);
  }
}
