import type { Socket } from "node:net";
import { waitAtMost } from "../wait-at-most.js";

const PATIENCE = 2000;
const PATIENCE_AT_SHUTDOWN = 100;

/**
 * Closes sockets politely. Closing at once answers whatever the peer still sends with a reset,
 * which can destroy our last bytes before it has read them.
 */
export class Farewells {
  readonly #lingering = new Map<Socket, Promise<void>>();

  say(socket: Socket, lastBytes?: Buffer): void {
    if (socket.destroyed || this.#lingering.has(socket)) return;
    const timer = setTimeout(() => socket.destroy(), PATIENCE);
    const closed = new Promise<void>((resolve) => {
      socket.once("close", () => {
        clearTimeout(timer);
        this.#lingering.delete(socket);
        resolve();
      });
    });
    this.#lingering.set(socket, closed);
    if (lastBytes) socket.write(lastBytes);
    if (!socket.writableEnded) socket.end();
    socket.resume();
  }

  async close(): Promise<void> {
    await waitAtMost(PATIENCE_AT_SHUTDOWN, Promise.all(this.#lingering.values()));
    for (const socket of this.#lingering.keys()) socket.destroy();
    await Promise.all(this.#lingering.values());
  }
}
