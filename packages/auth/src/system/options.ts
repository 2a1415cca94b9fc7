import type { User } from "../authenticator.js";

/** What can be set for a system account. The system supplies the rest. */
export type SystemUserSettings = Partial<Omit<User, "name" | "identity" | "anonymous">>;

/** Plain JSON, so that a configuration file can hold it. */
export interface SystemAccountsOptions {
  /** How Linux checks a password. The default is `pam`. Windows always uses LogonUser. */
  readonly method?: "pam" | "shadow";
  /** The name of a file in /etc/pam.d. The default is `hawser`, for which PAM falls back on `other`. */
  readonly pamService?: string;
  /** Only these may log in. Root, or the built-in Administrator, is rejected unless it is named here. */
  readonly allowedUsers?: readonly string[];
  /** It beats `allowedUsers`. */
  readonly rejectedUsers?: readonly string[];
  /** On Linux, refuse an account whose shell is not in /etc/shells. The default is `true`. */
  readonly requireValidShell?: boolean;
  /** Show the whole filesystem and start in the home, rather than show the home as `/`. */
  readonly realFilesystem?: boolean;
  /** For every account but the anonymous one. */
  readonly defaults?: SystemUserSettings;
  /** By account name. Each key replaces the one in `defaults`. */
  readonly users?: Readonly<Record<string, SystemUserSettings>>;
  /** Lets anybody in as `anonymous` or `ftp`, with the rights of `account`. Only Windows needs its `password`. */
  readonly anonymous?: SystemUserSettings & { readonly account: string; readonly password?: string };
}
