import type { Config, ConfiguredUser, ServerSettings } from "@hawser/config";
import type { ChangeEvent, TlsOptions } from "@hawser/server";
import type { LogSettings } from "../log/logger.js";

export interface TlsMaterial {
  readonly cert: string;
  readonly key: string;
  /** In base64. With the same keys everywhere, a session resumes on whichever worker. */
  readonly ticketKeys: string;
  /** Set if the certificate was self-signed by the server. */
  readonly fingerprint?: string;
}

/** Everything that a worker needs to make its server. It travels as JSON. */
export interface Plan extends Pick<
  Config,
  "runAs" | "anonymous" | "systemAccounts" | "httpAuth" | "rememberPasswords"
> {
  readonly listen: NonNullable<Config["listen"]>;
  /** 0 serves from the first process itself. */
  readonly workers: number;
  readonly drainTimeout: number;
  readonly reloadTimeout: number;
  /** What only the first process needs. */
  readonly host: Pick<Config, "stateDir" | "redis" | "events" | "admin" | "hangTimeout"> & {
    readonly tlsFiles?: { readonly cert?: string; readonly key?: string; readonly ca?: string };
    /** The environment variables that the configuration has used. */
    readonly variables?: readonly string[];
  };
  /** The events that must be in the outbox before their reply. */
  readonly recorded: readonly ChangeEvent["type"][];
  /** Whether an admin server, here or on another host, may ask what is going on. */
  readonly metered: boolean;
  readonly outboxFull?: boolean;
  /** The size cap of the one tree in memory that replaces every home, if there is one. */
  readonly memory?: number;
  readonly users: readonly ConfiguredUser[];
  readonly usersFile?: { readonly path: string; readonly users: Plan["users"]; readonly isBlank?: boolean };
  /** Present with Redis. Its `users` are missing until they have been loaded. */
  readonly redisUsers?: { readonly users?: Plan["users"] };
  readonly plugins: NonNullable<Config["plugins"]>;
  readonly tls?: TlsMaterial & Omit<TlsOptions, keyof TlsMaterial>;
  readonly log: LogSettings;
  readonly server: ServerSettings;
  /** What is amiss, but no reason not to start. */
  readonly warnings: readonly string[];
}
