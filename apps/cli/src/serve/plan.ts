import type { UserEntry } from "@hawser/auth";
import type { ListenOptions, ServerOptions } from "@hawser/server";
import type { LogSettings } from "../log/logger.js";

export interface TlsMaterial {
  readonly cert: string;
  readonly key: string;
  /** In base64. With the same keys everywhere, a session resumes on whichever worker. */
  readonly ticketKeys: string;
  /** Set if the certificate was made for this run. */
  readonly fingerprint?: string;
}

/** Everything that a worker needs to make its server. It travels as JSON. */
export interface Plan {
  readonly listen: readonly ListenOptions[];
  /** 0 serves from the first process itself. */
  readonly workers: number;
  readonly drainTimeout: number;
  readonly memory: boolean;
  readonly anonymous?: Omit<UserEntry, "name" | "password">;
  readonly users: readonly UserEntry[];
  readonly tls?: TlsMaterial & { readonly requireControl?: boolean; readonly requireData?: boolean };
  readonly log: LogSettings;
  readonly server: Omit<ServerOptions, "authenticator" | "storage" | "commands" | "tls" | "logger" | "sharedState">;
}
