import { availableParallelism } from "node:os";
import type { Config } from "../config/schema/config.js";
import { recordedTypes } from "../events/settings.js";
import { loadCertificate, readCertificate, selfSignedCertificate } from "./certificates.js";
import type { ServeFlags } from "./flags.js";
import { withFlags } from "./overrides.js";
import type { Plan } from "./plan.js";

const NOBODY = "Nobody can log in: add users, usersFile, anonymous, systemAccounts or httpAuth.";

async function planTls(tls: Config["tls"], stateDir: string | undefined): Promise<Plan["tls"]> {
  if (!tls) return undefined;
  const { cert, key, ca, ...options } = tls;
  const file = cert ?? key;
  const material =
    file === undefined ? await selfSignedCertificate(stateDir) : loadCertificate(file, key, tls.passphrase);
  return { ...options, ...material, ca: ca && readCertificate(ca).pem };
}

async function planUsersFile(path: string | undefined, users: Plan["users"]) {
  if (path === undefined) return { warnings: [] };
  const { loadUsersFile } = await import("../users/users-file.js");
  const found = await loadUsersFile(path, users);
  const warnings = found?.warnings ?? [`${path} has no users yet. Add one with hawser user add.`];
  return { usersFile: { path, users: found?.users ?? [], isBlank: !found }, warnings };
}

/** Reads every file that the flags lead to. zod and yaml are loaded only if there is a configuration. */
export async function planFromFlags(flags: ServeFlags, { dryRun = false } = {}): Promise<Plan> {
  const doubts: string[] = [];
  const config =
    flags.config === undefined
      ? {}
      : await (
          await import("../config/load-config.js")
        ).loadConfig(flags.config, flags, (warning) => doubts.push(warning));
  // What is not named here is an option of the server, under the same name.
  const {
    listen = [{}],
    workers = availableParallelism(),
    concurrency,
    drainTimeout = 30_000,
    reloadTimeout = 3600_000,
    hangTimeout,
    redis,
    events,
    admin,
    runAs,
    memorySize = 1024 ** 3,
    stateDir,
    log,
    tls,
    users = [],
    usersFile: path,
    anonymous,
    httpAuth,
    systemAccounts,
    ...server
  } = withFlags(config, flags);
  const { usersFile, warnings } = await planUsersFile(path, users);
  const nobody = users.length === 0 && !(path ?? redis ?? anonymous ?? httpAuth ?? systemAccounts);
  return {
    listen,
    workers: concurrency === "async" ? 0 : workers,
    drainTimeout,
    reloadTimeout,
    host: {
      stateDir,
      redis,
      events,
      admin,
      hangTimeout,
      tlsFiles: tls && { cert: tls.cert, key: tls.key, ca: tls.ca },
    },
    metered: (admin ?? redis) !== undefined,
    recorded: recordedTypes(events ?? {}),
    redisUsers: redis === undefined ? undefined : {},
    runAs,
    memory: flags.memory ? memorySize : undefined,
    users,
    usersFile,
    anonymous,
    httpAuth,
    systemAccounts,
    tls: await planTls(tls, dryRun ? undefined : stateDir),
    log: { ...log, level: log?.level ?? "info" },
    // An operator can ban even where failed logins do not.
    server: { ...server, bans: server.bans ?? (admin && { failures: 0 }) },
    warnings: [...doubts, ...(nobody ? [NOBODY] : warnings)],
  };
}
