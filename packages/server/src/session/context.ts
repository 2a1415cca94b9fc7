import type { User } from "@hawser/auth";
import type { Storage } from "@hawser/fs";
import type { CommandContext, Connection } from "../commands/command.js";
import { receiveInto, sendPayload } from "../transfer/own-transfers.js";
import type { Session } from "./session.js";

/** What a handler gets. Users' commands see only the `CommandContext` part. */
export class Context implements CommandContext {
  readonly session: Session;
  readonly argument: string;
  readonly path: string;
  readonly options: string;

  constructor(session: Session, argument: string, path: string, options = "") {
    this.session = session;
    this.argument = argument;
    this.path = path;
    this.options = options;
  }

  get user(): User {
    return this.session.login.require().user;
  }

  get storage(): Storage {
    return this.session.login.require().storage;
  }

  get connection(): Connection {
    return this.session.connection;
  }

  // Getters, so that a handler can take them apart from the context.
  get send(): CommandContext["send"] {
    return (payload, { size } = {}) => sendPayload(this.session, payload, size);
  }

  get receive(): CommandContext["receive"] {
    return (consume) => receiveInto(this.session, consume);
  }
}
