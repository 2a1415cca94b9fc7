import { ONCE, type Session } from "../connection/session.js";
import { Convoy } from "./convoy.js";
import type { Crew } from "./crew.js";
import type { Consignment, Parcel } from "./parcel.js";

// After so many files, other calls get their turn on the connection.
const CONVOY_LENGTH = 200;

/** Holds small files until a connection is free to take a convoy of them. */
export class Depot {
  readonly #crew: Crew;
  readonly #consignment: Consignment;
  readonly #parcels: Parcel[] = [];
  #convoys = 0;

  constructor(crew: Crew, consignment: Consignment) {
    this.#crew = crew;
    this.#consignment = consignment;
  }

  add(parcel: Parcel): void {
    this.#parcels.push(parcel);
    this.#dispatch();
  }

  #dispatch(): void {
    if (this.#convoys >= Math.min(this.#crew.size, this.#parcels.length)) return;
    this.#convoys++;
    this.#crew.add(async (session) => {
      if (this.#parcels.length > 0) await this.#send(session);
      this.#convoys--;
      this.#dispatch();
    });
  }

  #send(session: Session): Promise<void> {
    let room = CONVOY_LENGTH;
    const take = () => (room-- > 0 && !this.#crew.stopped ? this.#parcels.pop() : undefined);
    const options = { ...ONCE, signal: this.#consignment.signal };
    return session.run((connection) => new Convoy(session, connection, this.#consignment).run(take), options);
  }
}
