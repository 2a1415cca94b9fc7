import type { User } from "@hawser/auth";
import type { Storage } from "@hawser/fs";
import type { CommandContext } from "../commands/command.js";
import type { Session } from "./session.js";

/** What a handler gets. Users' commands see only the `CommandContext` part. */
export class Context implements CommandContext {
  readonly session: Session;
  readonly argument: string;
  readonly path: string;

  constructor(session: Session, argument: string, path: string) {
    this.session = session;
    this.argument = argument;
    this.path = path;
  }

  get user(): User {
    return this.session.login.require().user;
  }

  get storage(): Storage {
    return this.session.login.require().storage;
  }
}
