import type { Socket } from "node:net";
import { transferCalls } from "@hawser/native";
import { ReplyError } from "../replies.js";
import type { Handshake } from "../tls/session-security.js";
import type { Farewells } from "./farewells.js";
import { descriptorOf, holdReading, wasReset } from "./socket-handle.js";

const TLS_RECORD = 16 * 1024;
const NETWORK_ERRORS = /^(EPIPE|ECONN\w+|ENOTCONN|ENET\w+|EHOST\w+|ETIMEDOUT)$/;

const lost = (cause?: unknown) => new ReplyError(426, "The data connection was lost; transfer aborted.", { cause });

/** For a call that touches both a socket and a file: tells a lost connection from a failing disk. */
export function blameConnection(error: NodeJS.ErrnoException): never {
  throw NETWORK_ERRORS.test(error.code ?? "") ? lost(error) : error;
}

/** An established data connection, in promises. Every failure of the connection is a 426. */
export class DataConnection {
  readonly #raw: Socket;
  readonly #socket: Socket;
  readonly #tls: Handshake | undefined;
  #wake: (() => void) | undefined;
  #reading = false;
  /** How long the last wait for bytes took, in milliseconds. */
  lastWait = 0;

  constructor({ raw, tls }: { raw: Socket; tls: Handshake | undefined }) {
    this.#raw = raw;
    this.#tls = tls;
    this.#socket = tls?.socket ?? raw;
  }

  get encrypted(): boolean {
    return this.#tls !== undefined;
  }

  /** The bytes that `take` would return. */
  get buffered(): number {
    return this.#socket.readableLength;
  }

  /** For a system call in this turn of the event loop. */
  descriptor(): number {
    const descriptor = descriptorOf(this.#raw);
    if (descriptor === undefined) throw lost(this.#socket.errored);
    return descriptor;
  }

  holdReading(): () => void {
    return holdReading(this.#raw);
  }

  /** Changes as a slow client reads, long before the kernel's large buffer has room for another write. */
  backlog(): number {
    const descriptor = descriptorOf(this.#raw);
    return descriptor === undefined ? 0 : (transferCalls()?.unacknowledged(descriptor) ?? 0);
  }

  /** Resolves once the kernel has the bytes, so that their buffer can be used again. */
  write(bytes: Uint8Array): Promise<void> {
    this.#tls?.releaseTickets();
    return this.#flushing((done) => this.#socket.write(bytes, done));
  }

  /** Sends only full segments until the end, which wakes the client less often. */
  cork(): void {
    const descriptor = descriptorOf(this.#raw);
    if (descriptor !== undefined) transferCalls()?.cork(descriptor);
  }

  /** Resolves to `true` once there are bytes to take, and to `false` at a clean end. */
  async readable(): Promise<boolean> {
    const socket = this.#socket;
    if (!this.#reading) {
      this.#reading = true;
      socket.on("readable", this.#notify).on("end", this.#notify).on("close", this.#notify);
    }
    this.lastWait = 0;
    while (socket.readableLength === 0 && !socket.readableEnded && !socket.destroyed) {
      const start = performance.now();
      await new Promise<void>((resolve) => {
        this.#wake = resolve;
        socket.read(0);
      });
      this.lastWait += performance.now() - start;
    }
    if (socket.readableLength > 0 && !socket.destroyed) return true;
    if (socket.destroyed || wasReset(this.#raw)) throw lost(socket.errored);
    return false;
  }

  /** What has been read so far. */
  take(most = Infinity): Buffer {
    const bytes = this.#socket.read(most < this.buffered ? most : undefined) as Buffer | null;
    if (!bytes) throw lost(this.#socket.errored);
    return bytes;
  }

  /** What has been read so far, in the pieces that TLS made, which `take` would copy into one. */
  takeRecords(): Buffer[] {
    const records: Buffer[] = [];
    while (this.buffered > 0) records.push(this.take(TLS_RECORD));
    return records;
  }

  /** Ends a download. Under TLS that takes a close_notify, by which the client knows that it has everything. */
  async finishSending(farewells: Farewells): Promise<void> {
    if (!this.#tls) return this.destroy();
    this.#tls.releaseTickets();
    await this.#flushing((done) => this.#socket.end(done));
    farewells.say(this.#socket);
  }

  /** Ends an upload that is whole. A TLS client may be waiting for our close_notify. */
  finishReceiving(farewells: Farewells): void {
    if (!this.#tls) return this.destroy();
    this.#socket.off("readable", this.#notify);
    this.#tls.releaseTickets();
    farewells.say(this.#socket);
  }

  destroy(): void {
    this.#socket.destroy();
  }

  /** Makes the client's read fail, where a close would look like the end of the file. */
  reset(): void {
    if (!this.#tls && !this.#raw.destroyed) this.#raw.resetAndDestroy();
    this.destroy();
  }

  #flushing(start: (done: (error?: Error | null) => void) => void): Promise<void> {
    return new Promise((resolve, reject) => {
      // Node reports success for a write that was cancelled by closing the socket.
      start((error) =>
        error || (this.#socket.destroyed && !this.#socket.writableFinished) ? reject(lost(error)) : resolve(),
      );
    });
  }

  readonly #notify = () => {
    const wake = this.#wake;
    this.#wake = undefined;
    wake?.();
  };
}
