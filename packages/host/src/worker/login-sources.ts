import { anonymousUser, firstOf, httpAuthenticator, systemAccounts, userTable, type Authenticator } from "@hawser/auth";
import { mountsOf, type Tree } from "@hawser/config";
import type { Plan } from "../plan/plan.js";

export interface LoginSources extends Authenticator {
  /** The names that are listed, as opposed to those that a service decides on. */
  readonly names: ReadonlySet<string>;
  /** Whether names that are not listed can log in. */
  readonly open: boolean;
}

const usersNotLoaded: Authenticator = {
  authenticate: () => Promise.reject(new Error("The users in Redis have not been loaded yet.")),
};

/** The server counts quotas by home. A tree with mounts is not its home, so it is made to count by the user's name. */
function withHomeMounted<Account extends Tree>(account: Account): Account {
  return account.mounts?.length ? { ...account, home: undefined, s3: undefined, mounts: mountsOf(account) } : account;
}

/** The local sources come first, so that a password that they accept is sent nowhere. */
export function loginSources(plan: Plan, ofPlugins: readonly Authenticator[]): LoginSources {
  const { usersFile, redisUsers, anonymous } = plan;
  const local = [...plan.users, ...(usersFile?.users ?? [])];
  const names = new Set(local.map(({ name }) => name));
  const shared = (redisUsers?.users ?? []).filter(({ name }) => !names.has(name));
  for (const { name } of shared) names.add(name);
  if (anonymous) names.add("anonymous");
  const sources = [
    local.length + shared.length > 0 ? userTable([...local, ...shared].map(withHomeMounted), plan) : undefined,
    anonymous && anonymousUser(withHomeMounted(anonymous)),
    redisUsers && !redisUsers.users ? usersNotLoaded : undefined,
    ...ofPlugins,
    plan.systemAccounts && systemAccounts(plan.systemAccounts),
    plan.httpAuth && httpAuthenticator(plan.httpAuth),
  ];
  const open = (plan.systemAccounts ?? plan.httpAuth ?? ofPlugins[0]) !== undefined;
  const present = sources.filter((source) => source !== undefined);
  // `firstOf` always answers with a promise, which a lone source may not need.
  const all = present[0] && present.length === 1 ? present[0] : firstOf(...present);
  return { authenticate: (credentials) => all.authenticate(credentials), names, open };
}
