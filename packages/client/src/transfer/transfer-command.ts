import type { Reply } from "@hawser/protocol";
import type { Connection } from "../connection/connection.js";
import type { Request } from "../connection/request-queue.js";
import { deferred, ignore } from "../connection/waiting.js";
import { passiveVerb } from "./data-route.js";
import { acceptSparePort } from "./overlap.js";

/** A transfer's command on the control connection, and the request for the next transfer's port that may go behind it. */
export class TransferCommand {
  readonly #connection: Connection;
  readonly #request: Request;
  readonly #offset: number;
  readonly #written = deferred<void>();
  readonly #opening = deferred<Reply>();
  readonly #closing = deferred<Reply>();
  #sent = false;
  #dataEnded = false;
  #spare: Promise<Reply> | undefined;
  /** The closing reply, once it has come. */
  last: Reply | undefined;
  /** Whether a port was asked for behind it. */
  overlapped = false;

  constructor(connection: Connection, line: string, { offset, overlaps }: { offset: number; overlaps: boolean }) {
    this.#connection = connection;
    this.#offset = offset;
    this.#request = {
      lines: [line],
      timeout: connection.settings.timeout,
      // pyftpdlib drops a data connection whose handshake begins before it has got to the command.
      waits: connection.protectsData && !overlaps,
      blocks: true,
      onSent: () => {
        this.#sent = true;
        // By then it has passed through TLS, and is on the wire.
        setImmediate(this.#written.resolve);
        if (overlaps && connection.waiting > 0) this.#askForPort();
      },
      take: (reply) => this.#take(reply),
      fail: (error) => [this.#written, this.#opening, this.#closing].forEach(({ reject }) => reject(error)),
    };
    connection.control.submit(this.#request, offset > 0 ? { line: `REST ${offset}`, expected: [3] } : undefined);
  }

  get written(): Promise<void> {
    return this.#written.promise;
  }

  /** The first reply, which is the closing one too if the transfer is refused. */
  get opening(): Promise<Reply> {
    return this.#opening.promise;
  }

  get closing(): Promise<Reply> {
    return this.#closing.promise;
  }

  /** While data moves, the control connection may be silent for any time. From now on it may not. */
  endOfData(): void {
    this.#dataEnded = true;
    this.#request.timeout = this.#connection.settings.timeout;
    if (this.#sent && !this.last) this.#connection.control.requests.retime();
  }

  /** Only the second reply shows that the first was the transfer's own, so a transfer waits for this. */
  async takeSparePort(): Promise<void> {
    if (this.#spare && this.last) acceptSparePort(this.#connection, this.last, await this.#spare);
  }

  /** Settles once the connection is in step again, or given up. */
  async abort(): Promise<void> {
    const { control } = this.#connection;
    if (this.last || !control.alive) return;
    // After ABOR, it cannot be told which reply is whose.
    this.#spare = undefined;
    if (this.#sent) {
      this.endOfData();
      control.requests.sendUnanswered("ABOR");
      await control.resynchronise().catch(ignore);
    } else if (control.requests.withdraw(this.#request) && this.#offset > 0) {
      // The REST has gone ahead, and must not apply to the next transfer.
      await control.ask("REST 0", [3]).catch(ignore);
    }
  }

  #take(reply: Reply): boolean {
    this.#opening.resolve(reply);
    if (reply.code >= 200) this.#closing.resolve((this.last = reply));
    else if (!this.#dataEnded) this.#request.timeout = Infinity;
    return reply.code >= 200;
  }

  #askForPort(): void {
    const { control, settings } = this.#connection;
    const { promise, resolve, reject } = deferred<Reply>();
    const take = (reply: Reply) => (resolve(reply), true);
    const lines = [passiveVerb(this.#connection)];
    // If it has been dropped, no other command's reply must be taken for its own.
    control.requests.addNow({ lines, timeout: settings.timeout, blocks: true, take, fail: reject });
    this.#spare = promise;
    this.overlapped = true;
  }
}
