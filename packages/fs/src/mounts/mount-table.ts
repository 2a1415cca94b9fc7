import { StorageError } from "../storage-error.js";
import type { ReadableStorage, Storage } from "../storage.js";
import { isWithin, resolvePath, splitPath } from "../virtual-path.js";

export interface Mount<Mounted extends ReadableStorage = Storage> {
  /** Where the storage's root appears: an absolute virtual path. */
  readonly path: string;
  readonly storage: Mounted;
  readonly readOnly?: boolean | undefined;
}

export interface MountedPath extends Mount<ReadableStorage> {
  /** The path as the mounted storage knows it. */
  readonly inner: string;
}

const CHANGES = ["write", "remove", "mkdir", "rmdir", "rename", "chmod", "setModified"] as const;

function checked({ path, storage, readOnly }: Mount<ReadableStorage>): Mount<ReadableStorage> {
  if (typeof path !== "string" || !path.startsWith("/") || path.includes("\0")) {
    throw new RangeError(`A mount's path must be absolute, like "/files", not ${JSON.stringify(path)}.`);
  }
  if (typeof storage?.stat !== "function") throw new TypeError(`The mount at ${path} has no storage.`);
  if (readOnly !== undefined && typeof readOnly !== "boolean") {
    throw new TypeError(`The mount at ${path} has a readOnly that is neither true nor false.`);
  }
  return { path: resolvePath("/", path), storage, readOnly: readOnly || !CHANGES.some((name) => storage[name]) };
}

/** Which storage a normalised path belongs to. */
export class MountTable {
  /** The deepest first. */
  readonly mounts: readonly Mount<ReadableStorage>[];
  readonly #fixed = new Map<string, Set<string>>();

  constructor(mounts: readonly Mount<ReadableStorage>[]) {
    if (!Array.isArray(mounts) || mounts.length === 0) throw new RangeError("Give a list of at least one mount.");
    this.mounts = mounts.map(checked).sort((a, b) => b.path.length - a.path.length);
    for (const mount of this.mounts) {
      if (this.mounts.find(({ path }) => path === mount.path) !== mount) {
        throw new RangeError(`Two storages are mounted at ${mount.path}.`);
      }
      this.#fix(mount.path);
    }
  }

  /** Set for a mount point and its ancestors: the names in it that lead to further mounts. */
  fixedNames(path: string): ReadonlySet<string> | undefined {
    return this.#fixed.get(path);
  }

  find(path: string): MountedPath | undefined {
    const mount = this.mounts.find((candidate) => isWithin(candidate.path, path));
    return mount && { ...mount, inner: mount.path === "/" ? path : path.slice(mount.path.length) || "/" };
  }

  toRead(path: string): MountedPath {
    const mounted = this.find(path);
    if (!mounted) throw new StorageError("not-found");
    return mounted;
  }

  toChange(path: string): MountedPath {
    if (this.#fixed.has(path)) {
      throw new StorageError("denied", { text: "A mount point, or a directory that leads to one, cannot be changed." });
    }
    const mounted = this.find(path);
    if (!mounted || mounted.readOnly) throw new StorageError("read-only");
    return mounted;
  }

  #fix(path: string): Set<string> {
    const names = this.#fixed.get(path) ?? new Set<string>();
    this.#fixed.set(path, names);
    const { parent, name } = splitPath(path);
    if (name !== "") this.#fix(parent).add(name);
    return names;
  }
}
