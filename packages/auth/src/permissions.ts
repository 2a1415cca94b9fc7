import { posix } from "node:path";
import type { Override, User } from "./authenticator.js";
import { readPermissions } from "./permission-words.js";

/**
 * `e` enter a directory, `l` list and stat, `r` download, `a` append, `d` delete, `f` rename,
 * `m` make a directory, `w` store, `M` chmod, `T` set times.
 */
export type Permission = "e" | "l" | "r" | "a" | "d" | "f" | "m" | "w" | "M" | "T";

/** A directory that has an override, or leads to one. */
interface Directory {
  readonly children: Map<string, Directory>;
  /** The permissions of its last override. */
  own?: string;
  /** The permissions of its last recursive override. */
  recursive?: string;
}

const DEFAULT_PERMISSIONS = "elr";
const MOST_REMEMBERED = 1000;

const lettersByText = new Map<string, string>();
const trees = new WeakMap<readonly Override[], { readonly root: Directory; readonly count: number }>();

/** Users of every source pass here, also those that nothing has checked, so this is where a doubtful text is named. */
function lettersOf(text: string): string {
  const known = lettersByText.get(text);
  if (known !== undefined) return known;
  const { letters, mistake, warning } = readPermissions(text);
  const doubt = mistake ? `A user has ${mistake}.` : warning;
  if (doubt) process.emitWarning(doubt, { code: "HAWSER_PERMISSIONS" });
  if (lettersByText.size === MOST_REMEMBERED) lettersByText.clear();
  lettersByText.set(text, letters);
  return letters;
}

const namesIn = (path: string) => path.split("/").filter((name) => name !== "");

/** Built once, since a listing asks about each of its entries. */
function treeOf(overrides: readonly Override[]): Directory {
  const known = trees.get(overrides);
  if (known?.count === overrides.length) return known.root;
  const root: Directory = { children: new Map() };
  for (const { path, permissions, recursive } of overrides) {
    let directory = root;
    for (const name of namesIn(posix.resolve("/", path))) {
      const child = directory.children.get(name) ?? { children: new Map() };
      directory.children.set(name, child);
      directory = child;
    }
    directory.own = permissions;
    if (recursive) directory.recursive = permissions;
  }
  trees.set(overrides, { root, count: overrides.length });
  return root;
}

/**
 * The letters that hold for a user at a normalised virtual path. An override that is not recursive covers its
 * directory and the names in it, but not going into a directory among those, which `inside` asks about.
 * A list of overrides is indexed at its first use: to change one, give the user a new list.
 */
export function permissionsAt(user: User, path: string, inside = false): string {
  let text = user.permissions ?? DEFAULT_PERMISSIONS;
  if (!user.overrides?.length) return lettersOf(text);
  const names = namesIn(path);
  const nearFrom = inside ? names.length : names.length - 1;
  let directory: Directory | undefined = treeOf(user.overrides);
  for (let depth = 0; directory; depth++) {
    text = (depth >= nearFrom ? directory.own : directory.recursive) ?? text;
    directory = directory.children.get(names[depth] ?? "");
  }
  return lettersOf(text);
}
