import type { Reply } from "@hawser/protocol";
import type { Connection } from "../connection/connection.js";
import { mayPass, type Session } from "../connection/session.js";
import { errorFor } from "../errors.js";
import { learnsToSetTime, setTimeCommand, timeIn } from "../paths.js";
import { Relay } from "../relay/relay.js";
import { TooLarge } from "../relay/shuttle.js";
import { LARGEST_PARCEL, type Consignment, type Parcel } from "./parcel.js";

/** Copies small files one after another on one connection, each whole through memory. */
export class Convoy {
  readonly #session: Session;
  readonly #connection: Connection;
  readonly #consignment: Consignment;
  readonly #stop = new AbortController();
  readonly #relay: Relay;
  /** Its time is set along with the next file. Sent behind its own STOR, it would mark the old file if that failed. */
  #uploaded: { parcel: Parcel; bytes: number; command: string } | undefined;

  constructor(session: Session, connection: Connection, consignment: Consignment) {
    [this.#session, this.#connection, this.#consignment] = [session, connection, consignment];
    this.#relay = new Relay(connection, { capacity: LARGEST_PARCEL, sends: consignment.uploads }, this.#stop.signal);
  }

  async run(take: () => Parcel | undefined): Promise<void> {
    const [connection, consignment] = [this.#connection, this.#consignment];
    const cancel = () => this.#stop.abort(consignment.signal?.reason);
    consignment.signal?.addEventListener("abort", cancel);
    connection.transfer = this.#stop;
    let next = take();
    try {
      while (next && connection.control.alive) {
        const parcel = next;
        // Taken now, so that no port is asked for in vain.
        next = take();
        try {
          await (consignment.uploads ? this.#upload(parcel, !!next) : this.#download(parcel, !!next));
        } catch (error) {
          await this.#settle(parcel, error);
        }
      }
    } finally {
      consignment.signal?.removeEventListener("abort", cancel);
      connection.transfer = undefined;
      this.#relay.close();
      if (next) consignment.copyAlone(next);
      if (this.#uploaded) consignment.setTimeAlone(this.#uploaded.parcel, this.#uploaded.bytes);
    }
  }

  async #download(parcel: Parcel, more: boolean): Promise<void> {
    const { disk, here, there } = this.#consignment;
    const local = here.locate(parcel.path);
    const remote = there.locate(parcel.path);
    let { modified } = parcel;
    // Before the file, since a time read after it could be that of a later version.
    const command = `MDTM ${remote}`;
    let reply: Reply | undefined;
    const before = modified ? undefined : { command, onReply: (given: Reply) => (reply = given) };
    const bytes = await this.#relay.run({ before, command: `RETR ${remote}`, more });
    if (reply && reply.code < 500) {
      if (reply.code >= 300) throw errorFor(command, reply);
      modified = timeIn(command, reply);
    }
    await disk.write(local, bytes, modified, parcel.mode);
    this.#consignment.delivered(parcel, bytes.length);
  }

  async #upload(parcel: Parcel, more: boolean): Promise<void> {
    const { disk, here, there } = this.#consignment;
    const remote = there.locate(parcel.path);
    const { hold } = this.#relay;
    const bytes = await disk.read(here.locate(parcel.path), hold);
    if (bytes === hold.length) throw new TooLarge();
    const before = this.#uploaded && { command: this.#uploaded.command, onReply: this.#timeAnswered };
    await this.#relay.run({ before, command: `STOR ${remote}`, sends: bytes, more });
    if (!parcel.modified) return this.#consignment.delivered(parcel, bytes);
    this.#uploaded = { parcel, bytes, command: setTimeCommand(this.#connection, remote, parcel.modified) };
  }

  readonly #timeAnswered = (reply: Reply) => {
    if (!this.#uploaded) return;
    const { parcel, bytes, command } = this.#uploaded;
    this.#uploaded = undefined;
    const settled = reply.code < 300 || (reply.code >= 500 && !learnsToSetTime(this.#connection, command, reply));
    if (settled) this.#consignment.delivered(parcel, bytes);
    else this.#consignment.setTimeAlone(parcel, bytes);
  };

  async #settle(parcel: Parcel, error: unknown): Promise<void> {
    const [session, consignment, { signal }] = [this.#session, this.#consignment, this.#stop];
    signal.throwIfAborted();
    if (this.#relay.gaveUpPipelining) {
      // The loss is of our own making, so it is made good even where retries are off.
      if (!session.retries) await session.open(consignment.signal);
      return consignment.copyAlone(parcel);
    }
    if (error instanceof TooLarge || (session.retries && mayPass(error))) return consignment.copyAlone(parcel);
    if (!session.alive && !session.retries) throw error;
    consignment.failed(parcel, error);
  }
}
