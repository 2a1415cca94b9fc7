import { posix } from "node:path";
import type { User } from "./authenticator.js";

/**
 * `e` enter a directory, `l` list and stat, `r` download, `a` append, `d` delete, `f` rename,
 * `m` make a directory, `w` store, `M` chmod, `T` set times.
 */
export type Permission = "e" | "l" | "r" | "a" | "d" | "f" | "m" | "w" | "M" | "T";

const DEFAULT_PERMISSIONS = "elr";

/**
 * The letters that hold for a user at a normalised virtual path. An override that is not recursive covers its
 * directory and the names in it, but not going into a directory among those, which `inside` asks about.
 */
export function permissionsAt(user: User, path: string, inside = false): string {
  let [letters, longest] = [user.permissions ?? DEFAULT_PERMISSIONS, 0];
  for (const override of user.overrides ?? []) {
    const prefix = posix.join(override.path, "/");
    if (!`${path}/`.startsWith(prefix) || prefix.length < longest) continue;
    const below = path.slice(prefix.length);
    if (override.recursive || below === "" || (!inside && !below.includes("/")))
      [letters, longest] = [override.permissions, prefix.length];
  }
  return letters;
}
