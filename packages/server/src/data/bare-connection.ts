import { transferCalls } from "@hawser/native";
import type { BareSocket } from "../sockets/bare-socket.js";
import { lost, type DataConnection } from "./data-connection.js";

const NOTHING = Buffer.alloc(0);
// In milliseconds. A fast client and a storage that is always ready would otherwise never let the event loop turn.
const LONGEST_RUN = 2;

/** A data connection in clear text, moved by system calls alone. */
export class BareConnection implements DataConnection {
  readonly #socket: BareSocket;
  #arrived: Buffer = NOTHING;
  #wake: (() => void) | undefined;
  #runningSince = performance.now();
  readonly encrypted = false;
  lastWait = 0;

  constructor(socket: BareSocket) {
    this.#socket = socket;
  }

  get buffered(): number {
    return this.#arrived.length;
  }

  descriptor(): number {
    if (this.#socket.destroyed) throw lost();
    return this.#socket.descriptor;
  }

  holdReading(): undefined {}

  backlog(): number {
    return transferCalls()?.unacknowledged(this.#socket.descriptor) ?? 0;
  }

  write(bytes: Uint8Array): Promise<void> | undefined {
    const sent = this.#mayGoOn() ? this.#send(bytes) : 0;
    return sent < bytes.length ? this.#writeWhenThereIsRoom(bytes.subarray(sent)) : undefined;
  }

  room(): Promise<void> {
    return this.#until("writable");
  }

  cork(): void {
    transferCalls()?.cork(this.#socket.descriptor);
  }

  readable(): boolean | Promise<boolean> {
    this.lastWait = 0;
    if (this.#arrived.length > 0) return true;
    return (this.#mayGoOn() ? this.#receive() : undefined) ?? this.#receiveWhenItComes();
  }

  take(most = Infinity): Buffer {
    const arrived = this.#arrived;
    this.#arrived = most < arrived.length ? arrived.subarray(most) : NOTHING;
    return most < arrived.length ? arrived.subarray(0, most) : arrived;
  }

  lend<T>(use: (pieces: Buffer[]) => Promise<T>): Promise<T> {
    return use([this.take()]);
  }

  finishSending(): undefined {
    this.destroy();
  }

  finishReceiving(): void {
    this.destroy();
  }

  destroy(): void {
    this.#socket.destroy();
    this.#wake?.();
  }

  reset(): void {
    if (!this.#socket.destroyed) this.#socket.toStream().resetAndDestroy();
    this.destroy();
  }

  #mayGoOn(): boolean {
    return performance.now() < this.#runningSince + LONGEST_RUN;
  }

  #send(bytes: Uint8Array): number {
    try {
      return this.#socket.send(bytes);
    } catch (error) {
      throw lost(error);
    }
  }

  /** `undefined` while nothing has come. */
  #receive(): boolean | undefined {
    try {
      const bytes = this.#socket.receive();
      if (bytes?.length) this.#arrived = Buffer.from(bytes);
      return bytes && bytes.length > 0;
    } catch (error) {
      throw lost(error);
    }
  }

  async #receiveWhenItComes(): Promise<boolean> {
    const start = performance.now();
    for (;;) {
      await this.#until("readable");
      const more = this.#receive();
      this.lastWait = performance.now() - start;
      if (more !== undefined) return more;
    }
  }

  async #writeWhenThereIsRoom(bytes: Uint8Array): Promise<void> {
    for (let rest = bytes; rest.length > 0; rest = rest.subarray(this.#send(rest))) await this.room();
  }

  /** Also resolves when the connection is destroyed, which the next call then reports. */
  #until(state: "readable" | "writable"): Promise<void> {
    return new Promise((resolve) => {
      if (this.#socket.destroyed) return resolve();
      this.#wake = resolve;
      this.#socket.watch(state, () => {
        this.#socket.unwatch();
        this.#runningSince = performance.now();
        resolve();
      });
    });
  }
}
