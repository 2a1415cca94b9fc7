import type { ConfigSource, LoadOptions } from "@hawser/config";

export interface Address {
  readonly host: string;
  readonly port: number;
}

export interface HostOptions extends LoadOptions {
  /** Behave as the command does: SIGHUP reloads, and SIGTERM or SIGINT drains and ends the process. */
  readonly handleSignals?: boolean;
}

export interface Host extends AsyncDisposable {
  /** What was bound, in the order of `listen`. */
  readonly addresses: readonly Address[];
  /** Where the admin server listens, if there is one. */
  readonly admin: Address | undefined;
  /** Reads the configuration again, or goes on with another. If it rejects, the old one stays. */
  reload(config?: ConfigSource): Promise<void>;
  /** Transfers have `drain` milliseconds to finish; by default, the configuration's `drainTimeout`. */
  close(options?: { drain?: number }): Promise<void>;
}
