import type { Socket } from "node:net";
import { transferCalls } from "@hawser/native";
import { descriptorOf, holdReading, receiveDirectly, wasReset } from "../sockets/socket-handle.js";
import { DataSocket } from "../tls/data-socket.js";
import type { Handshake } from "../tls/session-security.js";
import { lost, type DataConnection } from "./data-connection.js";
import type { ClosingSockets } from "../sockets/closing-sockets.js";
import { GatheredRecords } from "./gathered-records.js";

const TLS_RECORD = 16 * 1024;
// A write for each record would cost more than decrypting it, so records wait a moment for others.
const GATHER = { bytes: 512 * 1024, time: 5 };

/** A data connection on Node's streams. */
export class StreamConnection implements DataConnection {
  readonly #raw: Socket;
  readonly #socket: Socket;
  readonly #tls: Handshake | undefined;
  #wake: (() => void) | undefined;
  #reading = false;
  #gathered: GatheredRecords | undefined;
  #wanted = 0;
  lastWait = 0;

  constructor(raw: Socket, tls: Handshake | undefined) {
    this.#raw = raw;
    this.#tls = tls;
    this.#socket = tls?.socket ?? raw;
  }

  get encrypted(): boolean {
    return this.#tls !== undefined;
  }

  get lacksCloseNotify(): boolean {
    return this.#socket instanceof DataSocket && this.#socket.lacksCloseNotify;
  }

  get buffered(): number {
    return this.#socket.readableLength + (this.#gathered?.length ?? 0);
  }

  descriptor(): number {
    const descriptor = descriptorOf(this.#raw);
    if (descriptor === undefined) throw lost(this.#socket.errored);
    return descriptor;
  }

  holdReading(): () => void {
    return holdReading(this.#raw);
  }

  backlog(): number {
    const descriptor = descriptorOf(this.#raw);
    return descriptor === undefined ? 0 : (transferCalls()?.unacknowledged(descriptor) ?? 0);
  }

  write(bytes: Uint8Array): Promise<void> {
    this.#tls?.releaseTickets();
    return this.#flushing((done) => {
      this.#socket.write(bytes, done);
      // If a reset has come with the end of the handshake, Node never calls back.
      if (this.#tls && this.#socket.writableLength > 0 && wasReset(this.#raw))
        done(new Error("The connection was reset."));
    });
  }

  cork(): void {
    const descriptor = descriptorOf(this.#raw);
    if (descriptor !== undefined) transferCalls()?.cork(descriptor);
  }

  async readable(): Promise<boolean> {
    const socket = this.#socket;
    if (!this.#reading) {
      this.#reading = true;
      socket.on("readable", this.#notify).on("end", this.#notify).on("close", this.#notify);
    }
    this.lastWait = 0;
    while (this.buffered === 0 && !socket.readableEnded && !socket.destroyed) {
      const start = performance.now();
      await new Promise<void>((resolve) => {
        this.#wake = resolve;
        socket.read(0);
      });
      this.lastWait += performance.now() - start;
    }
    if (this.buffered > 0 && !socket.destroyed) return true;
    if (socket.destroyed || wasReset(this.#raw)) throw lost(socket.errored);
    return false;
  }

  take(most = Infinity): Buffer {
    const bytes = this.#socket.read(most < this.buffered ? most : undefined) as Buffer | null;
    if (!bytes) throw lost(this.#socket.errored);
    return bytes;
  }

  async lend<T>(use: (pieces: Buffer[]) => Promise<T>): Promise<T> {
    const socket = this.#socket;
    if (this.#gathered) await this.#whenGathered();
    if (socket.destroyed) throw lost(socket.errored);
    const pieces: Buffer[] = [];
    // In the pieces that TLS made, which one large read would copy.
    while (socket.readableLength > 0) pieces.push(this.take(Math.min(TLS_RECORD, socket.readableLength)));
    const gathered = this.#gathered;
    if (this.#tls) this.#gathered = new GatheredRecords();
    if (this.#tls && !gathered) this.#gather();
    socket.read(0);
    try {
      return await use([...pieces, ...(gathered?.pieces ?? [])]);
    } finally {
      gathered?.release();
    }
  }

  async finishSending(closingSockets: ClosingSockets): Promise<void> {
    if (!this.#tls) return this.destroy();
    this.#tls.releaseTickets();
    await this.#flushing((done) => this.#socket.end(done));
    closingSockets.end(this.#socket);
  }

  finishReceiving(closingSockets: ClosingSockets): void {
    if (!this.#tls) return this.destroy();
    this.#socket.off("readable", this.#notify);
    this.#tls.releaseTickets();
    closingSockets.end(this.#socket);
  }

  destroy(): void {
    this.#socket.destroy();
  }

  reset(): void {
    if (!this.#tls && !this.#raw.destroyed) this.#raw.resetAndDestroy();
    this.destroy();
  }

  #gather(): void {
    this.#socket.once("close", () => this.#gathered?.release());
    receiveDirectly(this.#socket, (record) => {
      if (this.#socket instanceof DataSocket) this.#socket.noteRecord();
      this.#gathered?.add(record);
      if (this.buffered >= this.#wanted) this.#notify();
      return this.buffered < this.#socket.readableHighWaterMark;
    });
  }

  async #whenGathered(): Promise<void> {
    const socket = this.#socket;
    const wanted = Math.min(GATHER.bytes, socket.readableHighWaterMark);
    if (this.buffered >= wanted || socket.readableEnded || socket.destroyed) return;
    this.#wanted = wanted;
    const timer = setTimeout(this.#notify, GATHER.time);
    await new Promise<void>((resolve) => (this.#wake = resolve));
    clearTimeout(timer);
    this.#wanted = 0;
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
