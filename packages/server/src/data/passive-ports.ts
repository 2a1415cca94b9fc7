import { randomInt } from "node:crypto";
import { once } from "node:events";
import { createServer, type AddressInfo, type Server } from "node:net";
import type { PassiveOptions } from "../options.js";
import type { Origin } from "../sockets/origin.js";
import type { Acceptor } from "../sockets/acceptor.js";
import type { Accepted } from "../sockets/bare-socket.js";

// Fewer idle listeners than this would make the next port easy to guess.
const MIN_CHOICE = 8;
const MAX_IDLE = 256;
const IDLE_LIFETIME = 5000;

export interface Lease {
  readonly port: number;
  /** Ends a lease that got no connection. */
  cancel(): void;
}

/** Gets each connection to a leased port, and ends the lease by returning `true`. Otherwise the connection is dropped. */
type Claimant = (origin: Origin) => boolean;
type Identify = (socket: Accepted) => Origin | undefined | Promise<Origin | undefined>;

interface PassiveListener {
  readonly server: Server;
  readonly host: string;
  port: number;
  claimant?: Claimant;
  idleSince: number;
}

/**
 * Leases passive listeners. Ports that the system picks are kept and leased again, because picking one
 * gets very slow once many sockets are in TIME_WAIT. Ports of a range are closed at once: binding them is
 * always quick, and another worker may need them.
 */
export class PassivePorts {
  readonly #range: PassiveOptions["ports"];
  readonly #idle = new Map<string, PassiveListener[]>();
  readonly #acceptor: Acceptor;
  readonly #identify: Identify;
  #expiry: NodeJS.Timeout | undefined;
  #closed = false;
  /** Ports that wait for their client. */
  leased = 0;

  constructor(range: PassiveOptions["ports"], acceptor: Acceptor, identify: Identify) {
    this.#acceptor = acceptor;
    this.#identify = identify;
    this.#range = range;
  }

  /** Leases a port that is open already, if there are enough to choose from. */
  leaseKept(host: string, claimant: Claimant): Lease | undefined {
    const idle = this.#idle.get(host);
    const kept = idle && idle.length >= MIN_CHOICE ? idle.splice(randomInt(idle.length), 1)[0] : undefined;
    return kept && this.#lend(kept, claimant);
  }

  /** `undefined` if no port is free. */
  async leaseNew(host: string, claimant: Claimant): Promise<Lease | undefined> {
    const listener = await this.#open(host);
    return listener && this.#lend(listener, claimant);
  }

  close(): void {
    this.#closed = true;
    this.#expire(Infinity);
  }

  #lend(listener: PassiveListener, claimant: Claimant): Lease {
    listener.claimant = claimant;
    this.leased++;
    // Not reused: the connection may still arrive, and would be taken for the next client's.
    const cancel = () => {
      if (listener.claimant === claimant) this.#discard(listener);
    };
    return { port: listener.port, cancel };
  }

  async #open(host: string): Promise<PassiveListener | undefined> {
    const server = createServer({ pauseOnConnect: true, allowHalfOpen: true, noDelay: true });
    const listener: PassiveListener = { server, host, port: 0, idleSince: 0 };

    const { from, to } = this.#range ?? { from: 0, to: 0 };
    const count = to - from + 1;
    const first = randomInt(count);
    for (let tried = 0; tried < count; tried++) {
      try {
        // Without `exclusive`, all of a cluster's workers would share the port.
        await once(server.listen({ host, port: from + ((first + tried) % count), exclusive: true }), "listening");
        listener.port = (server.address() as AddressInfo).port;
        this.#acceptor.attach(server, {}, (socket) => this.#accept(listener, socket));
        // A failed accept leaves the lease waiting, and its own timeout ends it.
        server.on("error", () => {});
        return listener;
      } catch (error) {
        const { code } = error as NodeJS.ErrnoException;
        if (code !== "EADDRINUSE" && code !== "EACCES") throw error;
      }
    }
    return undefined;
  }

  #accept(listener: PassiveListener, socket: Accepted): void {
    const { claimant } = listener;
    if (!claimant) return void socket.destroy();
    const origin = this.#identify(socket);
    if (origin instanceof Promise) void origin.then((found) => this.#deliver(listener, claimant, found));
    else this.#deliver(listener, claimant, origin);
  }

  #deliver(listener: PassiveListener, claimant: Claimant, origin: Origin | undefined): void {
    // While a PROXY header was read, the port may have been leased to somebody else.
    if (!origin || listener.claimant !== claimant || !claimant(origin)) return void origin?.socket.destroy();
    const idle = this.#idle.get(listener.host) ?? [];
    if (this.#range || this.#closed || idle.length >= MAX_IDLE) return this.#discard(listener);
    this.#endLease(listener);
    listener.idleSince = Date.now();
    idle.push(listener);
    this.#idle.set(listener.host, idle);
    this.#expiry ??= setInterval(() => this.#expire(Date.now() - IDLE_LIFETIME), IDLE_LIFETIME).unref();
  }

  #endLease(listener: PassiveListener): void {
    if (listener.claimant) this.leased--;
    listener.claimant = undefined;
  }

  #discard(listener: PassiveListener): void {
    this.#endLease(listener);
    listener.server.close();
  }

  #expire(idleBefore: number): void {
    for (const [host, idle] of this.#idle) {
      for (const listener of idle) if (listener.idleSince < idleBefore) this.#discard(listener);
      const kept = idle.filter(({ idleSince }) => idleSince >= idleBefore);
      if (kept.length > 0) this.#idle.set(host, kept);
      else this.#idle.delete(host);
    }
    if (this.#idle.size > 0) return;
    clearInterval(this.#expiry);
    this.#expiry = undefined;
  }
}
