import type { Endpoint } from "@hawser/protocol";
import { unreachable } from "../connection/dial.js";
import { timedOutWaitingFor } from "../connection/waiting.js";
import { Watchdog } from "../connection/watchdog.js";
import type { Settings } from "../options.js";
import { dataLost } from "../transfer/data-link.js";
import { handleWire } from "./handle-wire.js";
import { SocketWire, type Wire, type WireEvents } from "./wire.js";

const READ_SIZE = 64 * 1024;

/** Stands for a file that does not fit a shuttle. */
export class TooLarge extends Error {}

export interface Cargo {
  /** The size of the largest file. */
  readonly capacity: number;
  readonly sends: boolean;
}

type Failure = { readonly reason: unknown } | undefined;

/** Clear data connections, one after another, each for a file that fits in memory. They share buffers and a timer. */
export class Shuttle implements WireEvents {
  readonly #settings: Settings;
  readonly #wire: Wire;
  readonly #watchdog: Watchdog;
  /** Present until the connection is made. */
  #dialing: { target: Endpoint; resolve(): void; reject(reason: unknown): void } | undefined;
  /** Present from then until it is over. */
  #end: ((failure: Failure) => void) | undefined;
  readonly inlet: Buffer | undefined;
  /** What has been received, or is to be sent. A file that fills it is too large. */
  readonly hold: Buffer;
  received = 0;
  /** Resolves when the connection is over. */
  ended: Promise<Failure> = Promise.resolve(undefined);

  constructor(settings: Settings, { capacity, sends }: Cargo) {
    const { localAddress } = settings;
    this.#settings = settings;
    this.#watchdog = new Watchdog(settings.timeout, () => this.#expire());
    this.inlet = sends ? undefined : Buffer.allocUnsafeSlow(READ_SIZE);
    this.hold = Buffer.allocUnsafeSlow(capacity + 1);
    this.#wire = (localAddress === undefined && handleWire(this)) || new SocketWire(this, localAddress);
  }

  connect(target: Endpoint, timeout: number): Promise<void> {
    this.received = 0;
    this.#watchdog.watch(timeout);
    return new Promise((resolve, reject) => {
      this.#dialing = { target, resolve, reject };
      this.#wire.connect(target);
    });
  }

  /** From now on, silence counts. */
  watch(): void {
    this.#watchdog.watch(this.#settings.timeout);
  }

  send(length: number): void {
    this.#wire.write(this.hold.subarray(0, length));
  }

  /** Resets the connection, if there is one. A plain close would look like the end of a file. */
  abandon(reason: unknown): void {
    this.#wire.reset();
    this.#dialing?.reject(reason);
    this.#end?.({ reason });
    this.#dialing = this.#end = undefined;
  }

  close(): void {
    this.#watchdog.stop();
  }

  onConnect(): void {
    this.#watchdog.rest();
    this.ended = new Promise((resolve) => (this.#end = resolve));
    this.#dialing?.resolve();
    this.#dialing = undefined;
  }

  onBytes(count: number): void {
    this.received += this.inlet?.copy(this.hold, this.received, 0, count) ?? 0;
    if (this.received === this.hold.length) this.abandon(new TooLarge());
    else this.#watchdog.feed();
  }

  onDone(): void {
    this.#wire.close();
    this.#end?.(undefined);
    this.#end = undefined;
  }

  onError(cause: Error): void {
    this.abandon(this.#dialing ? unreachable(this.#dialing.target, cause) : dataLost(cause));
  }

  #expire(): void {
    if (this.#dialing) this.onError(timedOutWaitingFor("an answer"));
    else this.abandon(timedOutWaitingFor("the data connection"));
  }
}
