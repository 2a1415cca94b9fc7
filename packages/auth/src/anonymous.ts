import type { Authenticator, User } from "./authenticator.js";
import { checkUser } from "./check-user.js";

/** Lets anybody in as `anonymous` or `ftp`, in any case and with any password (RFC 1635). */
export function anonymousUser(settings: Omit<User, "name" | "anonymous"> = {}): Authenticator {
  const user: User = { ...settings, name: "anonymous", anonymous: true };
  checkUser(user);
  return { authenticate: ({ name }) => (/^(anonymous|ftp)$/i.test(name) ? user : undefined) };
}
