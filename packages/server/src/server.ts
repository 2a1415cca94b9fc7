import { once } from "node:events";
import { createServer as createListener, type AddressInfo, type Server as NetServer, type Socket } from "node:net";
import { BUILT_IN_COMMANDS } from "./commands/built-in.js";
import { CommandTable } from "./commands/command-table.js";
import { Farewells } from "./data/farewells.js";
import { PassivePorts } from "./data/passive-ports.js";
import { waitAtMost } from "./deadline.js";
import { Events, type Listener, type ServerEvents } from "./events.js";
import { silentLogger } from "./logger.js";
import type { ListenOptions, ServerOptions } from "./options.js";
import type { Services } from "./services.js";
import { admit } from "./session/admission.js";
import { Session } from "./session/session.js";
import { resolveSettings } from "./settings.js";
import { localState } from "./state/local-state.js";
import { Sweeper } from "./sweeper.js";
import { TlsContexts } from "./tls/tls-contexts.js";

const BACKLOG = 4096;
// How long closing waits for a storage that does not answer.
const CLEAN_UP_TIME = 5000;

export interface Server extends AsyncDisposable {
  /** Resolves to the address that was bound. Call it again to listen on another as well. */
  listen(options?: ListenOptions): Promise<{ host: string; port: number }>;
  on<Name extends keyof ServerEvents>(name: Name, listener: Listener<Name>): this;
  off<Name extends keyof ServerEvents>(name: Name, listener: Listener<Name>): this;
  /**
   * Stops accepting and closes every connection. Transfers get `drain` milliseconds to finish; by default none.
   * A later call can shorten the wait.
   */
  close(options?: { drain?: number }): Promise<void>;
}

function createServices(options: ServerOptions): Services {
  const settings = resolveSettings(options);
  const logger = options.logger ?? silentLogger;
  return {
    settings,
    logger,
    commands: new CommandTable([...BUILT_IN_COMMANDS, ...(options.commands ?? [])]),
    events: new Events((error, event) => logger.error({ err: error, event }, "An event listener failed")),
    state: options.sharedState ?? localState(),
    passivePorts: new PassivePorts(options.passive?.ports),
    farewells: new Farewells(),
    sweeper: new Sweeper(logger),
    tls: options.tls && new TlsContexts(options.tls),
  };
}

class FtpServer implements Server {
  readonly #services: Services;
  readonly #listeners = new Set<NetServer>();
  readonly #sessions = new Set<Session>();
  #closed: Promise<void> | undefined;
  #onEmpty = () => {};

  constructor(options: ServerOptions) {
    this.#services = createServices(options);
  }

  async listen({ host, port = 2121, implicitTls = false }: ListenOptions = {}) {
    const { tls, logger } = this.#services;
    if (this.#closed) throw new Error("The server is closed.");
    if (implicitTls && !tls) throw new Error("Implicit TLS needs the tls option, with a key and a certificate.");
    // Keep-alive stops a NAT from forgetting the control connection during a long transfer.
    const socketOptions = { noDelay: true, keepAlive: true, keepAliveInitialDelay: 60_000 };
    const listener = createListener({ ...socketOptions, allowHalfOpen: true, pauseOnConnect: true }, (socket) => {
      this.#accept(socket, implicitTls).catch((error: unknown) => {
        logger.error({ err: error }, "Accepting a connection failed");
        socket.destroy();
      });
    });
    await once(listener.listen({ host, port, backlog: BACKLOG }), "listening");
    listener.on("error", (error) => logger.error({ err: error }, "Accepting a connection failed"));
    this.#listeners.add(listener);
    const bound = listener.address() as AddressInfo;
    if (this.#closed !== undefined) listener.close();
    return { host: bound.address, port: bound.port };
  }

  on<Name extends keyof ServerEvents>(name: Name, listener: Listener<Name>): this {
    this.#services.events.on(name, listener);
    return this;
  }

  off<Name extends keyof ServerEvents>(name: Name, listener: Listener<Name>): this {
    this.#services.events.off(name, listener);
    return this;
  }

  async close({ drain = 0 } = {}): Promise<void> {
    const closed = (this.#closed ??= this.#shutDown());
    if (drain > 0) await waitAtMost(Math.min(drain, 2 ** 31 - 1), closed);
    for (const session of this.#sessions) session.shutDown();
    await waitAtMost(CLEAN_UP_TIME, closed);
    this.#onEmpty();
    await closed;
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  async #accept(socket: Socket, implicitTls: boolean): Promise<void> {
    const admitted = await admit(this.#services, socket, implicitTls);
    if (!admitted) return;
    if (this.#closed !== undefined) {
      admitted.release();
      return void socket.destroy();
    }
    const session = new Session(this.#services, socket, admitted, () => {
      this.#sessions.delete(session);
      if (this.#sessions.size === 0) this.#onEmpty();
    });
    this.#sessions.add(session);
    await session.start(implicitTls);
  }

  async #shutDown(): Promise<void> {
    const { passivePorts, sweeper, farewells } = this.#services;
    for (const listener of this.#listeners) listener.close();
    const swept = sweeper.close();
    if (this.#sessions.size > 0) {
      await new Promise<void>((resolve) => {
        this.#onEmpty = resolve;
        for (const session of this.#sessions) session.drain();
      });
    }
    passivePorts.close();
    await Promise.all([farewells.close(), waitAtMost(CLEAN_UP_TIME, swept)]);
  }
}

/** One process's FTP server. Throws if an option cannot work. */
export function createServer(options: ServerOptions): Server {
  return new FtpServer(options);
}
