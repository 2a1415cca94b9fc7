import type { Socket } from "node:net";
import { BOUNDS, formatReply, TlsCarrier, type Reply } from "@hawser/protocol";
import { writeText } from "../data/socket-handle.js";
import { SessionSecurity } from "../tls/session-security.js";
import type { Session } from "./session.js";

const NOT_ASCII = /[^\x00-\x7f]/;

/** The control connection's socket, before and after it turns to TLS. */
export class ControlChannel {
  readonly #session: Session;
  #socket: Socket;
  #closed = false;
  #clearable: { raw: Socket; carrier: TlsCarrier } | undefined;
  /** Whether CCC has ended TLS here. Data connections keep theirs. */
  cleared = false;
  security: SessionSecurity | undefined;

  constructor(session: Session, socket: Socket) {
    this.#session = session;
    this.#socket = socket;
  }

  get encrypted(): boolean {
    return this.security !== undefined && !this.cleared;
  }

  /** Whether the client has left so many replies unread that no command should run. */
  get congested(): boolean {
    return this.#socket.writableLength > BOUNDS.unreadReplies;
  }

  listen(): void {
    const socket = this.#socket;
    if (socket.destroyed) return this.#session.close();
    socket.on("data", this.#onData).on("end", this.#onEnd).on("close", this.#onClose).on("drain", this.#onDrain);
    socket.resume();
    // Reading a PROXY header may have met the end already.
    if (socket.readableEnded) this.#onEnd();
  }

  setReading(reading: boolean): void {
    if (reading) this.#socket.resume();
    else this.#socket.pause();
  }

  send(reply: Reply): void {
    if (this.#closed) return;
    const text = formatReply(reply);
    if (this.#session.logs("debug")) this.#session.log("debug", { line: text.trimEnd() }, "Reply");
    if (NOT_ASCII.test(text)) this.#socket.write(this.#session.state.codec.encode(text));
    else if (this.security) this.#socket.write(text, "latin1");
    else writeText(this.#socket, text);
  }

  /** What came behind AUTH in clear text could be anybody's. */
  dropUnread(): void {
    this.#stopListening();
    while (this.#socket.readableLength > 0) this.#socket.read();
  }

  /** Resolves once the handshake is done, or has failed and closed the session. */
  async startTls(): Promise<void> {
    const { tls, settings } = this.#session.services;
    const raw = this.#socket;
    if (!tls || raw.destroyed) return this.#session.close();
    this.#stopListening();
    this.security = new SessionSecurity(tls.forConnection(), settings);
    if (settings.tls?.allowClearControl) this.#clearable = { raw, carrier: new TlsCarrier(raw) };
    const { socket, done } = this.security.secureControl(this.#clearable?.carrier ?? raw);
    this.#socket = socket;
    this.listen();
    try {
      await done;
    } catch (error) {
      this.#session.log("info", { reason: error instanceof Error ? error.message : error }, "TLS handshake failed");
      this.#session.close();
    }
  }

  /** Resolves once our close_notify is out, so that no reply overtakes it. */
  async endTls(): Promise<void> {
    if (!this.#clearable) return;
    const { raw, carrier } = this.#clearable;
    const secured = this.#socket;
    this.#stopListening();
    this.cleared = true;
    this.#socket = raw.on("end", this.#onEnd).on("close", this.#onClose).on("drain", this.#onDrain);
    carrier.release((bytes) => this.#closed || this.#onData(bytes));
    await new Promise<void>((resolve) => secured.once("close", resolve).end(resolve).resume());
  }

  close(clientQuit: boolean): void {
    this.#closed = true;
    this.#stopListening();
    // After QUIT nothing more comes that could turn the close into a reset.
    if (clientQuit && !this.security && this.#socket.writableLength === 0) this.#socket.destroy();
    else this.#session.services.farewells.say(this.#socket);
  }

  #stopListening(): void {
    this.#socket
      .off("data", this.#onData)
      .off("end", this.#onEnd)
      .off("close", this.#onClose)
      .off("drain", this.#onDrain);
  }

  readonly #onData = (chunk: Buffer) => this.#session.queue.push(chunk);
  readonly #onEnd = () => this.#session.queue.end();
  readonly #onClose = () => this.#session.onConnectionLost();
  readonly #onDrain = () => this.#session.queue.run();
}
