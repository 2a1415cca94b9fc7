import type { Socket } from "node:net";
import type { Deadlines } from "../deadlines.js";
import { waitAtMost } from "../wait-at-most.js";

const LINGER_TIME = 2000;
const LINGER_TIME_AT_SHUTDOWN = 100;

/**
 * Closes sockets gracefully. Closing at once answers whatever the peer still sends with a reset,
 * which can destroy our last bytes before it has read them.
 */
export class ClosingSockets {
  readonly #deadlines: Deadlines;
  readonly #lingering = new Set<Socket>();

  constructor(deadlines: Deadlines) {
    this.#deadlines = deadlines;
  }

  end(socket: Socket, lastBytes?: Buffer): void {
    if (socket.destroyed || this.#lingering.has(socket)) return;
    const deadline = this.#deadlines.after(LINGER_TIME, () => socket.destroy());
    this.#lingering.add(socket);
    socket.on("close", () => {
      deadline?.cancel();
      this.#lingering.delete(socket);
    });
    if (lastBytes) socket.write(lastBytes);
    if (!socket.writableEnded) socket.end();
    socket.resume();
  }

  async close(): Promise<void> {
    await waitAtMost(LINGER_TIME_AT_SHUTDOWN, this.#allClosed());
    for (const socket of this.#lingering) socket.destroy();
    await this.#allClosed();
  }

  #allClosed(): Promise<unknown> {
    return Promise.all([...this.#lingering].map((socket) => new Promise((resolve) => socket.once("close", resolve))));
  }
}
