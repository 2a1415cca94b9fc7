import type { AddressInfo, Server } from "node:net";
import { openPoller, socketCalls } from "@hawser/native";
import { BareSocket, type Accepted, type NativeIo } from "./bare-socket.js";
import { interceptConnections } from "./socket-handle.js";

const ANY_ADDRESS = new Set(["0.0.0.0", "::"]);

/** Takes listeners' connections as bare sockets where the native calls exist, and otherwise as streams. */
export class Acceptor {
  #io: NativeIo | undefined;
  #closed = false;

  /** For a listener that has just begun to listen. Its bare sockets inherit the options from it. */
  attach(listener: Server, options: { keepAlive?: number }, accept: (socket: Accepted) => void): void {
    const { address } = listener.address() as AddressInfo;
    const localAddress = ANY_ADDRESS.has(address) ? undefined : address;
    listener.on("connection", accept);
    interceptConnections(listener, options, (handle) => {
      const io = this.#io ?? this.#open();
      if (io) accept(new BareSocket(handle, io, localAddress));
      return io !== undefined;
    });
  }

  /** Once all of its sockets are closed. */
  close(): void {
    this.#closed = true;
    this.#io?.poller.close();
    this.#io = undefined;
  }

  #open(): NativeIo | undefined {
    const calls = this.#closed ? undefined : socketCalls();
    const poller = calls && openPoller();
    return (this.#io = calls && poller && { calls, poller });
  }
}
