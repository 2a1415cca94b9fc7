import type { ShadowEntry } from "@hawser/native";

const DAY = 24 * 3600_000;

/** Anything else is a lock (`!`, `*`), an empty password, or a method that only PAM can check. */
export const isCheckable = (hash: string) => /^\$(?:[156y]|2[aby])\$/.test(hash);

/** A last change on day 0 demands a new password, and FTP has no way to set one. */
function isExpired({ changed, maxAge, expires }: ShadowEntry): boolean {
  const today = Math.floor(Date.now() / DAY);
  return (
    (expires >= 0 && today >= expires) || changed === 0 || (changed > 0 && maxAge >= 0 && today > changed + maxAge)
  );
}

/** The hash of an account that may log in today, by the rules of shadow(5). */
export function usableHash(passwdField: string, shadow: ShadowEntry | undefined): string | undefined {
  const hash = passwdField === "x" ? shadow?.hash : passwdField;
  return hash !== undefined && isCheckable(hash) && !(shadow && isExpired(shadow)) ? hash : undefined;
}
