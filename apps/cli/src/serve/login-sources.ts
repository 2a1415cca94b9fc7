import { anonymousUser, firstOf, httpAuthenticator, systemAccounts, userTable, type Authenticator } from "@hawser/auth";
import type { Plan } from "./plan.js";
import { withHomeMounted } from "./storages.js";

export interface LoginSources extends Authenticator {
  /** For the logins from now on. */
  replaceUsers(plan: Plan): void;
}

const tableOf = ({ users, usersFile }: Plan) => userTable([...users, ...(usersFile?.users ?? [])].map(withHomeMounted));

/** The local sources come first, so that a password that they accept is sent nowhere. */
export function loginSources(plan: Plan): LoginSources {
  let table = tableOf(plan);
  const sources = [
    { authenticate: (credentials) => table.authenticate(credentials) } satisfies Authenticator,
    plan.anonymous && anonymousUser(withHomeMounted(plan.anonymous)),
    plan.systemAccounts && systemAccounts(plan.systemAccounts),
    plan.httpAuth && httpAuthenticator(plan.httpAuth),
  ];
  return {
    ...firstOf(...sources.filter((source) => source !== undefined)),
    replaceUsers(next) {
      table = tableOf(next);
    },
  };
}
