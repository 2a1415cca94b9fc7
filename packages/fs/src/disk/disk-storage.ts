import { dirname, resolve } from "node:path";
import type { SystemIdentity } from "@hawser/native";
import { toStorageError } from "../storage-error.js";
import type { Storage } from "../storage.js";
import { visiblePath } from "../uploads/hidden-names.js";
import { joinPath } from "../virtual-path.js";
import { list, NAMES_PER_TASK } from "./disk-listing.js";
import { openDownload, openUpload } from "./disk-transfers.js";
import { Disk } from "./disk.js";

const UNCOUNTABLE = new Set(["not-found", "not-directory", "denied", "bad-name"]);

async function sweep(disk: Disk, signal: AbortSignal | undefined): Promise<void> {
  const pending = ["/"];
  for (let path = pending.pop(); path !== undefined && !signal?.aborted; path = pending.pop()) {
    // A directory that has vanished or is closed to us holds nothing that we could remove.
    for (const name of await disk.perform("sweepDirectory", path).catch(() => [])) pending.push(joinPath(path, name));
  }
}

async function usage(disk: Disk, signal: AbortSignal | undefined): Promise<number> {
  let total = 0;
  const pending = ["/"];
  for (let path = pending.pop(); path !== undefined; path = pending.pop()) {
    signal?.throwIfAborted();
    try {
      const names = await disk.perform("countedNames", path);
      for (let at = 0; at < names.length; at += NAMES_PER_TASK) {
        const { bytes, directories } = await disk.perform("measureNames", path, names.slice(at, at + NAMES_PER_TASK));
        total += bytes;
        for (const name of directories) pending.push(joinPath(path, name));
      }
    } catch (error) {
      // A directory that has vanished or is closed to us is left out. Any other failure would make the sum too low.
      if (path === "/" || !UNCOUNTABLE.has(toStorageError(error).kind)) throw error;
    }
  }
  return total;
}

export interface DiskOptions {
  /** The system account whose rights every operation has. By default they are those of the process. */
  readonly identity?: SystemIdentity | undefined;
  /** Milliseconds that a call waits behind calls that hang, before it fails as `unavailable`. Default 30,000. */
  readonly timeout?: number | undefined;
}

/** The files below one folder. No path, and no symbolic link, leads out of it. */
export function diskStorage(root: string, { identity, timeout = 30_000 }: DiskOptions = {}): Storage {
  if (typeof timeout !== "number" || !(timeout > 0)) {
    throw new RangeError(`timeout must be a number of milliseconds above zero, not ${timeout}.`);
  }
  const folder = resolve(root);
  const disk = new Disk(folder, identity, timeout);
  return {
    stat: async (path) => disk.perform("stat", visiblePath(path)),
    list: (path) => list(disk, path),
    read: async (path, { offset = 0 } = {}) => openDownload(disk, visiblePath(path), offset),
    write: async (path, options = {}) => openUpload(disk, visiblePath(path), options),
    remove: async (path, { owner } = {}) => disk.perform("remove", visiblePath(path), owner),
    mkdir: async (path) => disk.perform("mkdir", visiblePath(path)),
    rmdir: async (path) => disk.perform("rmdir", visiblePath(path)),
    rename: async (from, to) => disk.perform("rename", visiblePath(from), visiblePath(to)),
    chmod: async (path, mode) => disk.perform("chmod", visiblePath(path), mode),
    setModified: async (path, time) => disk.perform("setModified", visiblePath(path), time),
    partSize: async (path, owner) => disk.perform("partSize", visiblePath(path), owner),
    realPath: async (path) => disk.perform("realPath", visiblePath(path)),
    usage: (signal) => usage(disk, signal),
    freeSpace: async (path) => disk.perform("freeSpace", visiblePath(path)),
    // A whole machine is too much to walk for each user. There, leftovers go when their directory is listed.
    ...(dirname(folder) === folder ? {} : { sweep: (signal) => sweep(disk, signal) }),
  };
}
