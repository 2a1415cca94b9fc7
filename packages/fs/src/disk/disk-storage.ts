import { dirname, resolve } from "node:path";
import type { SystemIdentity } from "@hawser/native";
import type { Storage } from "../storage.js";
import { visiblePath } from "../uploads/hidden-names.js";
import { openDownload } from "./disk-download.js";
import { list } from "./disk-listing.js";
import { sweep } from "./disk-sweep.js";
import { finiteTime, openUpload } from "./disk-upload.js";
import { usage } from "./disk-usage.js";
import { Disk } from "./disk.js";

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
    list: (path, options) => list(disk, path, options),
    read: async (path, { offset = 0 } = {}) => openDownload(disk, visiblePath(path), offset),
    write: async (path, options = {}) => openUpload(disk, visiblePath(path), options),
    remove: async (path, { owner, fsync } = {}) => disk.perform("remove", visiblePath(path), { owner, fsync }),
    mkdir: async (path, { fsync } = {}) => disk.perform("mkdir", visiblePath(path), { fsync }),
    rmdir: async (path, { fsync } = {}) => disk.perform("rmdir", visiblePath(path), { fsync }),
    rename: async (from, to, { owner, fsync } = {}) =>
      disk.perform("rename", visiblePath(from), visiblePath(to), { owner, fsync }),
    chmod: async (path, mode) => disk.perform("chmod", visiblePath(path), mode),
    setModified: async (path, time) => disk.perform("setModified", visiblePath(path), time),
    partSize: async (path, owner, { keepParts } = {}) =>
      disk.perform("partSize", visiblePath(path), owner, { keepParts: finiteTime(keepParts) }),
    partId: async (path, owner) => disk.perform("partId", visiblePath(path), owner),
    realPath: async (path) => disk.perform("realPath", visiblePath(path)),
    usage: (signal, listener) => usage(disk, signal, listener),
    freeSpace: async (path) => disk.perform("freeSpace", visiblePath(path)),
    // A whole machine is too much to walk for each user. There, leftovers go when their directory is listed.
    ...(dirname(folder) === folder ? {} : { sweep: (signal, options) => sweep(disk, signal, options) }),
  };
}
