import type { HttpAuthenticatorOptions, SystemAccountsOptions, UserEntry } from "@hawser/auth";
import type { RedisSettings } from "@hawser/redis";
import type { EventSettings } from "../events/settings.js";
import type { ChangeEvent, ListenOptions, ServerOptions, TlsOptions } from "@hawser/server";
import type { LogSettings } from "../log/logger.js";
import type { Account } from "./privileges.js";
import type { Tree } from "./tree.js";

export interface TlsMaterial {
  readonly cert: string;
  readonly key: string;
  /** In base64. With the same keys everywhere, a session resumes on whichever worker. */
  readonly ticketKeys: string;
  /** Set if the certificate was self-signed by the server. */
  readonly fingerprint?: string;
}

/** Everything that a worker needs to make its server. It travels as JSON. */
export interface Plan {
  readonly listen: readonly ListenOptions[];
  /** 0 serves from the first process itself. */
  readonly workers: number;
  readonly drainTimeout: number;
  readonly reloadTimeout: number;
  /** What only the first process needs. */
  readonly host: {
    readonly stateDir?: string;
    readonly redis?: RedisSettings;
    readonly events?: EventSettings;
    readonly admin?: { readonly host?: string; readonly port?: number; readonly token: string };
    readonly hangTimeout?: number;
    readonly tlsFiles?: { readonly cert?: string; readonly key?: string; readonly ca?: string };
  };
  /** The events that must be in the outbox before their reply. */
  readonly recorded: readonly ChangeEvent["type"][];
  /** Whether an admin server, here or on another host, may ask what is going on. */
  readonly metered: boolean;
  readonly outboxFull?: boolean;
  readonly runAs?: Account;
  /** The size cap of the one tree in memory that replaces every home, if there is one. */
  readonly memory?: number;
  readonly anonymous?: Omit<UserEntry, "name" | "password"> & Tree;
  readonly users: readonly (UserEntry & Tree)[];
  readonly usersFile?: { readonly path: string; readonly users: Plan["users"]; readonly isBlank?: boolean };
  /** Present with Redis. Its `users` are missing until they have been loaded. */
  readonly redisUsers?: { readonly users?: Plan["users"] };
  readonly systemAccounts?: SystemAccountsOptions;
  readonly httpAuth?: HttpAuthenticatorOptions;
  readonly tls?: TlsMaterial & Omit<TlsOptions, keyof TlsMaterial>;
  readonly log: LogSettings;
  readonly server: Omit<
    ServerOptions,
    "authenticator" | "storage" | "commands" | "hooks" | "tls" | "logger" | "sharedState"
  >;
  /** What is amiss, but no reason not to start. */
  readonly warnings: readonly string[];
}
