import type { Socket } from "node:net";
import type { Poller, SocketCalls } from "@hawser/native";
import { streamOf, type Handle } from "./socket-handle.js";

/** What the bare sockets of one server share. */
export interface NativeIo {
  readonly poller: Poller;
  readonly calls: SocketCalls;
}

export type Accepted = Socket | BareSocket;

/**
 * A connection that is read and written by system calls. Making and running a stream costs more than all else in a
 * login or a small transfer, so it becomes one only for what needs one, such as TLS.
 */
export class BareSocket {
  readonly #handle: Handle;
  readonly #io: NativeIo;
  #localAddress: string | undefined;
  /** `undefined` if it was reset before we came to it. */
  readonly remoteAddress: string | undefined;
  /** -1, which every system call refuses, once it is closed or has become a stream. */
  descriptor: number;

  constructor(handle: Handle, io: NativeIo, localAddress: string | undefined) {
    const peer = { address: undefined };
    handle.getpeername?.(peer);
    this.#handle = handle;
    this.#io = io;
    this.#localAddress = localAddress;
    this.remoteAddress = peer.address;
    this.descriptor = handle.fd ?? -1;
  }

  get localAddress(): string | undefined {
    if (this.#localAddress !== undefined || this.destroyed) return this.#localAddress;
    const own = { address: undefined };
    this.#handle.getsockname?.(own);
    return (this.#localAddress = own.address);
  }

  get destroyed(): boolean {
    return this.descriptor < 0;
  }

  receiveText(): string | undefined {
    return this.#io.calls.receiveText(this.descriptor);
  }

  receive(): Buffer | undefined {
    return this.#io.calls.receive(this.descriptor);
  }

  send(content: string | Uint8Array): number {
    return this.#io.calls.send(this.descriptor, content);
  }

  watch(until: "readable" | "writable", listener: () => void): void {
    this.#io.poller.watch(this.descriptor, until, listener);
  }

  unwatch(): void {
    if (!this.destroyed) this.#io.poller.unwatch(this.descriptor);
  }

  /** Gives the connection up to a stream, which is paused and half-open. */
  toStream(): Socket {
    if (this.destroyed) throw new Error("The connection is closed.");
    this.#letGo();
    return streamOf(this.#handle);
  }

  destroy(): void {
    if (this.destroyed) return;
    this.#letGo();
    this.#handle.close();
  }

  #letGo(): void {
    this.unwatch();
    this.descriptor = -1;
  }
}

export const asStream = (socket: Accepted): Socket => (socket instanceof BareSocket ? socket.toStream() : socket);
