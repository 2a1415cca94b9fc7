import type { User } from "./authenticator.js";

/**
 * `e` enter a directory, `l` list and stat, `r` download, `a` append, `d` delete, `f` rename,
 * `m` make a directory, `w` store, `M` chmod, `T` set times.
 */
export type Permission = "e" | "l" | "r" | "a" | "d" | "f" | "m" | "w" | "M" | "T";

const ALL_PERMISSIONS = "elradfmwMT";
const DEFAULT_PERMISSIONS = "elr";

/** The letters that hold for a user at a normalised virtual path. */
export function permissionsAt(user: User, _path: string): string {
  return user.permissions ?? DEFAULT_PERMISSIONS;
}

export function checkPermissions({ name, permissions = "" }: User): void {
  for (const letter of permissions) {
    if (!ALL_PERMISSIONS.includes(letter)) {
      throw new RangeError(`User "${name}" has the unknown permission "${letter}": use letters of ${ALL_PERMISSIONS}.`);
    }
  }
}
