// The only place where a virtual path becomes a place on the disk.
import { closeSync, realpathSync } from "node:fs";
import { isAbsolute, relative, sep } from "node:path";
import { fileCalls, pathOfDescriptor, type FileCalls } from "@hawser/native";
import { decodeUtf8, encodeUtf8 } from "@hawser/protocol";
import { codeOf, StorageError } from "../storage-error.js";
import { isHidden } from "../uploads/hidden-names.js";
import { splitPath } from "../virtual-path.js";
import { checkNotProc } from "./acting-user.js";
import { hostPath, unless } from "./host-path.js";

// Separators, drive and stream marks, endings that Windows drops, and device names.
const UNSAFE_ON_WINDOWS = /[\\:]|[. ](\/|$)|\/(con|prn|aux|nul|com\d|lpt\d)(\.|\/|$)/i;

const realLocation = (location: string) => decodeUtf8(realpathSync.native(hostPath(location), "buffer"));
const leavesHome = () => new StorageError("not-found", { cause: new Error("A symbolic link leads out of the home.") });

function checkNames(path: string): void {
  if (process.platform === "win32" && UNSAFE_ON_WINDOWS.test(path)) throw new StorageError("bad-name");
}

/** Confines blocking file operations to one root. */
export class Jail {
  readonly #root: string;

  constructor(root: string) {
    this.#root = root;
  }

  /** Calls `use` with a host path to what `path` names, links followed. On Linux no later swap can redirect it. */
  at<T>(path: string, use: (location: string) => T): T {
    const calls = fileCalls();
    if (!calls) return use(this.#resolve(path).location);
    const pinned = this.#pin(calls, path);
    try {
      checkNotProc(pathOfDescriptor(pinned));
      return use(pathOfDescriptor(pinned));
    } finally {
      closeSync(pinned);
    }
  }

  /** Calls `use` with the directory that holds `path` and the name in it, which must not be followed. */
  inParent<T>(path: string, use: (location: string, name: string) => T): T {
    const { parent, name } = splitPath(path);
    if (name === "") throw new StorageError("denied", { text: "The root directory cannot be changed." });
    checkNames(path);
    return this.at(parent, (location) => use(location, name));
  }

  /** The virtual path with every link in it resolved. */
  realPath(path: string): string {
    return this.#resolve(path).path;
  }

  #resolve(path: string): { location: string; path: string } {
    checkNames(path);
    const root = realLocation(this.#root);
    const location = realLocation(root + path);
    const below = relative(root, location);
    if (below === ".." || below.startsWith(`..${sep}`) || isAbsolute(below)) throw leavesHome();
    const real = `/${below.replaceAll(sep, "/")}`;
    if (isHidden(real)) throw new StorageError("not-found");
    return { location, path: real };
  }

  #pin(calls: FileCalls, path: string): number {
    const pin = (target: string) => calls.pinBeneath(hostPath(this.#root), encodeUtf8(`.${target}`));
    try {
      // The kernel refuses every absolute link, so one that stays inside is tried again by its target.
      return unless("EXDEV", () => pin(path)) ?? pin(this.realPath(path));
    } catch (error) {
      throw codeOf(error) === "EXDEV" ? leavesHome() : error;
    }
  }
}
