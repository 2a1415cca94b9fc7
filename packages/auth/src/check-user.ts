import { addressFilter } from "./address-ranges.js";
import type { User } from "./authenticator.js";

const ALL_PERMISSIONS = "elradfmwMT";
const AMOUNTS = ["maxConnections", "maxFileSize", "quota", "downloadRate", "uploadRate"] as const;
const TEXTS = ["name", "home", "startDirectory", "permissions", "loginMessage", "quitMessage"] as const;

/** Throws a RangeError that names the first setting that cannot work. It also suits values from outside. */
export function checkUser(user: User): void {
  const fail = (problem: string) => new RangeError(`User "${user.name}" has ${problem}.`);
  for (const key of TEXTS) {
    if (user[key] !== undefined && typeof user[key] !== "string") throw fail(`a ${key} that is not text`);
  }
  for (const key of AMOUNTS) {
    const amount = user[key] ?? 0;
    if (typeof amount !== "number" || !(amount >= 0)) throw fail(`a ${key} that is not a number of zero or more`);
  }
  for (const key of ["overrides", "allow", "deny"] as const) {
    if (user[key] !== undefined && !Array.isArray(user[key])) throw fail(`a value for ${key} that is not a list`);
  }
  for (const { path, permissions } of user.overrides ?? []) {
    if (typeof path !== "string" || !path.startsWith("/")) throw fail("an override whose path does not begin with /");
    if (typeof permissions !== "string") throw fail(`an override for ${path} without permissions`);
  }
  for (const letter of [user, ...(user.overrides ?? [])].map(({ permissions = "" }) => permissions).join("")) {
    if (!ALL_PERMISSIONS.includes(letter))
      throw fail(`the unknown permission "${letter}": use letters of ${ALL_PERMISSIONS}`);
  }
  addressFilter(user);
}
