import { connect, type Socket } from "node:net";
import type { Endpoint } from "@hawser/protocol";
import { deadline } from "../deadline.js";
import { ReplyError } from "../replies.js";
import type { Session } from "../session/session.js";
import type { Handshake } from "../tls/session-security.js";
import type { Lease } from "./passive-ports.js";

const TLS_HANDSHAKE_RECORD = 0x16;

/** A data connection from PASV or PORT until it is ready for a transfer. */
export class PendingConnection {
  readonly #session: Session;
  readonly #target: Endpoint | undefined;
  #lease: Lease | undefined;
  #timer: NodeJS.Timeout | undefined;
  #socket: Socket | undefined;
  #connected = false;
  #handshake: Handshake | undefined;
  #failure: ReplyError | undefined;
  #wake = () => {};

  /** With a target, the server connects to it when the transfer begins. */
  constructor(session: Session, target?: Endpoint) {
    this.#session = session;
    this.#target = target;
  }

  /** Whether it holds a passive port that nobody has connected to. */
  get listening(): boolean {
    return this.#lease !== undefined && !this.#connected;
  }

  /** Resolves to the port that the client is to connect to. */
  async listen(): Promise<number> {
    const { services, localAddress } = this.#session;
    try {
      this.#lease = await services.passivePorts.lease(localAddress, (socket, from) => this.#claim(socket, from));
    } catch (cause) {
      this.#session.log("error", { err: cause }, "Opening a passive port failed");
      throw new ReplyError(425, "Cannot open a passive port.", { cause });
    }
    if (!this.#lease) throw new ReplyError(425, "No passive port is free; try again.");
    if (this.#failure) this.#lease.cancel();
    else this.#startTimer();
    return this.#lease.port;
  }

  /** Completes the connection, and its TLS handshake if the session protects data now. */
  async establish(): Promise<{ raw: Socket; tls: Handshake | undefined }> {
    if (this.#target && !this.#failure) this.#dial(this.#target);
    if (!this.#connected && !this.#failure) {
      this.#timer?.refresh();
      await new Promise<void>((resolve) => (this.#wake = resolve));
    }
    const raw = this.#socket;
    if (this.#failure) throw this.#failure;
    if (!raw || (raw.destroyed && !this.#handshake)) throw new ReplyError(426, "The data connection was lost.");
    raw.off("readable", this.#greetEarlyHandshake);
    if (!this.#session.protectsData) {
      if (this.#handshake) throw new ReplyError(522, "The data connection uses TLS, but PROT C is in force.");
      return { raw, tls: undefined };
    }
    return { raw, tls: await this.#secure(raw) };
  }

  close(reason?: ReplyError): void {
    if (this.#failure) return;
    // One shared reason, since nearly every one is closed unseen and a stack trace is costly.
    this.#failure = reason ?? CLOSED;
    clearTimeout(this.#timer);
    this.#lease?.cancel();
    (this.#handshake?.socket ?? this.#socket)?.destroy();
    this.#wake();
  }

  #startTimer(): void {
    const { dataConnectTimeout } = this.#session.services.settings.limits;
    this.#timer = deadline(dataConnectTimeout, () => this.close(new ReplyError(425, "The data connection timed out.")));
  }

  #claim(socket: Socket, from: string): boolean {
    if (from !== this.#session.address && !this.#session.services.settings.permitForeignAddresses) {
      this.#session.log("warn", { from }, "Refused a data connection from a foreign address");
      return false;
    }
    this.#socket = socket;
    if (this.#session.protectsData) socket.once("readable", this.#greetEarlyHandshake);
    this.#onConnected();
    return true;
  }

  // Some clients finish the handshake before they send the transfer command, and would wait for ever.
  readonly #greetEarlyHandshake = () => {
    const raw = this.#socket;
    const first = raw?.read() as Buffer | null | undefined;
    if (!raw || !first) return;
    raw.unshift(first);
    if (first[0] !== TLS_HANDSHAKE_RECORD || !this.#session.protectsData) return;
    this.#handshake = this.#session.control.security?.secureData(raw);
    this.#handshake?.done.catch(() => {});
  };

  #dial({ host, port }: Endpoint): void {
    const { localAddress, address } = this.#session;
    // From the address that the client knows us by, unless the target is a third host, perhaps on another network.
    const source = host === address ? { localAddress } : {};
    this.#socket = connect({ host, port, ...source, allowHalfOpen: true, noDelay: true })
      .pause()
      .once("connect", () => this.#onConnected())
      .on("error", (cause) => {
        if (!this.#connected)
          this.close(new ReplyError(425, "Cannot connect to the address of PORT or EPRT.", { cause }));
      });
    this.#startTimer();
  }

  #onConnected(): void {
    this.#connected = true;
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#wake();
  }

  async #secure(raw: Socket): Promise<Handshake> {
    const { control, services } = this.#session;
    const handshake = (this.#handshake ??= control.security?.secureData(raw));
    try {
      if (!handshake) throw new Error("The control connection has no TLS.");
      await handshake.done;
    } catch (cause) {
      throw new ReplyError(522, "The TLS handshake on the data connection failed.", { cause });
    }
    if (services.settings.tls?.requireSessionReuse && !handshake.socket.isSessionReused()) {
      throw new ReplyError(522, "The data connection must resume the TLS session of the control connection.");
    }
    return handshake;
  }
}

const CLOSED = new ReplyError(425, "The data connection was closed.");
