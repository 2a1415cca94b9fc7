// How a running plan becomes the next one.
import { isDeepStrictEqual } from "node:util";
import { loadUsersFile, readTlsFiles } from "@hawser/config";
import { newTicketKeys } from "./certificates.js";
import type { Plan } from "./plan.js";

const missingOrBlank = (path: string) =>
  new Error(`${path} is missing or blank. To remove every user, write "users: []".`);

/** `undefined` if the users file holds the same users. Throws if it cannot be used. */
export async function withNewUsers(plan: Plan): Promise<Plan | undefined> {
  if (!plan.usersFile) return undefined;
  const { path, users } = plan.usersFile;
  const found = await loadUsersFile(path, plan.users);
  if (!found && users.length > 0) throw missingOrBlank(path);
  if (!found || isDeepStrictEqual(found.users, users)) return undefined;
  return { ...plan, usersFile: { path, users: found.users }, warnings: found.warnings };
}

/** `undefined` if the files hold the same certificates. Throws if they cannot be used. */
export function withNewCertificate(plan: Plan): Plan | undefined {
  const { tls } = plan;
  if (!tls) return undefined;
  const { pair, ca } = readTlsFiles({ ...plan.host.tlsFiles, passphrase: tls.passphrase });
  const next = { ...tls, ...(pair && { ...pair, ticketKeys: newTicketKeys() }), ca };
  return next.cert === tls.cert && next.ca === tls.ca ? undefined : { ...plan, tls: next };
}

/** A plan that was read afresh, with what only the running one knows. Throws if it takes a restart. */
export function succeeding(running: Plan, read: Plan): Plan {
  const fixed = ({ host, workers, listen, runAs }: Plan) => ({
    redis: host.redis,
    stateDir: host.stateDir,
    admin: host.admin && [host.admin.host, host.admin.port],
    hangTimeout: host.hangTimeout,
    concurrency: workers === 0,
    ...(running.workers === 0 && { listen, runAs }),
  });
  const now: Record<string, unknown> = fixed(running);
  const changed = Object.entries(fixed(read)).find(([key, value]) => !isDeepStrictEqual(value, now[key]));
  if (changed) throw new Error(`Changing ${changed[0]} takes a restart.`);
  const { path, isBlank } = read.usersFile ?? {};
  if (isBlank && path && path === running.usersFile?.path && running.usersFile.users.length > 0)
    throw missingOrBlank(path);
  // Clients may have trusted the self-signed certificate by its fingerprint.
  const { cert = "", key = "", fingerprint } = running.tls ?? {};
  const keepsCertificate = fingerprint && read.tls?.fingerprint && read.host.stateDir === undefined;
  const tls = read.tls && { ...read.tls, ...(keepsCertificate && { cert, key, fingerprint }) };
  return { ...read, tls, redisUsers: running.redisUsers, outboxFull: running.outboxFull };
}
