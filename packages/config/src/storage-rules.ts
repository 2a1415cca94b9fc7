import { resolvePath } from "@hawser/fs";
import type { KeyPath } from "./mistakes.js";
import type { Tree } from "./tree.js";

/** What the schema cannot see in the storages of the account at `key`. */
export function* treeConflicts({ home, s3, mounts = [] }: Tree, key: KeyPath): Generator<readonly [KeyPath, string]> {
  if (home && s3) yield [[...key, "s3"], "Give either home or s3. To have both, put one in mounts."];
  const taken = new Set((home ?? s3) ? ["/"] : []);
  for (const [at, mount] of mounts.entries()) {
    const sources = [mount.folder, mount.memory, mount.s3].filter((source) => source !== undefined);
    if (sources.length !== 1) yield [[...key, "mounts", at], "Give exactly one of folder, memory and s3."];
    const path = resolvePath("/", mount.path);
    if (taken.has(path)) yield [[...key, "mounts", at, "path"], `The home or another mount is already at ${path}.`];
    taken.add(path);
  }
}
