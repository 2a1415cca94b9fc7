import { createHash, timingSafeEqual } from "node:crypto";
import type { Authenticator, User } from "./authenticator.js";
import { checkPermissions } from "./permissions.js";

export interface UserEntry extends Omit<User, "anonymous"> {
  readonly password: string;
}

// Digests have one length, so comparing them gives away neither the password's length nor its start.
const digest = (text: string) => createHash("sha256").update(text, "utf16le").digest();

/** A fixed set of virtual users. Names are case-sensitive. */
export function userTable(entries: readonly UserEntry[]): Authenticator {
  const accounts = new Map<string, { user: User; secret: Buffer }>();
  for (const { password, ...user } of entries) {
    if (user.name === "") throw new RangeError("A user needs a name.");
    if (accounts.has(user.name)) throw new RangeError(`User "${user.name}" is listed twice.`);
    if (typeof password !== "string") throw new TypeError(`User "${user.name}" needs a password, as text.`);
    checkPermissions(user);
    accounts.set(user.name, { user, secret: digest(password) });
  }
  return {
    authenticate({ name, password }) {
      const offered = digest(password);
      const account = accounts.get(name);
      return account && timingSafeEqual(offered, account.secret) ? account.user : undefined;
    },
  };
}
