import { Socket, type OnReadOpts, type SocketConstructorOpts } from "node:net";
import type { Endpoint } from "@hawser/protocol";

/** Nothing is reported of a connection once it has been closed or reset. */
export interface WireEvents {
  /** Where arriving bytes are put. Without it, none are read. */
  readonly inlet: Buffer | undefined;
  onConnect(): void;
  onBytes(count: number): void;
  /** The peer has sent everything, or the write has been taken. */
  onDone(): void;
  onError(error: Error): void;
}

/** One TCP connection at a time, which either receives or takes a single write. */
export interface Wire {
  connect(target: Endpoint): void;
  write(bytes: Buffer): void;
  close(): void;
  reset(): void;
}

/** It connects its sockets again once they have closed, since making one costs more than moving a small file. */
export class SocketWire implements Wire {
  readonly #events: WireEvents;
  readonly #localAddress: string | undefined;
  readonly #spares: Socket[] = [];
  #socket: Socket | undefined;

  constructor(events: WireEvents, localAddress: string | undefined) {
    this.#events = events;
    this.#localAddress = localAddress;
  }

  connect({ host, port }: Endpoint): void {
    this.#socket = this.#spares.pop() ?? this.#newSocket();
    this.#socket.connect({ host, port, localAddress: this.#localAddress });
  }

  write(bytes: Buffer): void {
    const socket = this.#socket;
    socket?.write(bytes, (error) => {
      if (socket !== this.#socket) return;
      if (error) this.#events.onError(error);
      else this.#events.onDone();
    });
  }

  close(): void {
    const socket = this.#socket;
    this.#socket = undefined;
    socket?.destroy().once("close", () => this.#spares.push(socket));
  }

  reset(): void {
    const socket = this.#socket;
    this.#socket = undefined;
    if (socket?.connecting || socket?.destroyed) socket.destroy();
    else socket?.resetAndDestroy();
  }

  #newSocket(): Socket {
    const events = this.#events;
    const { inlet } = events;
    const callback = (count: number) => {
      if (socket === this.#socket) events.onBytes(count);
      return true;
    };
    // Node's types have `onread` only for `connect`, which hands it to this constructor.
    const options: SocketConstructorOpts & { onread?: OnReadOpts } = {
      allowHalfOpen: true,
      onread: inlet && { buffer: inlet, callback },
    };
    const socket: Socket = new Socket(options)
      .on("connect", () => events.onConnect())
      .on("end", () => inlet && socket === this.#socket && events.onDone())
      .on("error", (error) => socket === this.#socket && events.onError(error));
    return socket;
  }
}
