import * as fs from "node:fs";
import { codeOf, StorageError } from "../storage-error.js";
import type { FileInfo } from "../storage.js";
import type { Folder } from "../uploads/folder.js";
import { checkWritable } from "./acting-user.js";
import { isHidden } from "../uploads/hidden-names.js";
import { toFileInfo } from "./file-info.js";
import { hostPath, unless } from "./host-path.js";

const { O_WRONLY, O_RDWR, O_CREAT, O_EXCL, O_APPEND, O_TRUNC, O_NOFOLLOW, O_NONBLOCK } = fs.constants;
// A link or a FIFO may have taken the name since it was looked at.
const CAREFULLY = O_NOFOLLOW | O_NONBLOCK;
const OPEN_FLAGS = { update: 0, append: O_CREAT | O_APPEND, replace: O_CREAT | O_TRUNC };

function inherit(descriptor: number, { mode = 0o644, uid = -1, gid = -1 }: FileInfo): void {
  // Only root can give a file away, and some filesystems keep neither owner nor mode.
  const changes = [
    () => fs.fchownSync(descriptor, -1, gid),
    () => fs.fchownSync(descriptor, uid, -1),
    () => fs.fchmodSync(descriptor, mode & 0o777),
  ];
  for (const change of changes) {
    try {
      change();
    } catch {
      continue;
    }
  }
}

/** The directory at a location that the jail gave. Files are descriptors. */
export function diskFolder(location: string): Folder<number> {
  const at = (name: string) => hostPath(location, name);
  const succeeds = (call: () => void) => unless("ENOENT", () => (call(), true)) ?? false;
  const folder: Folder<number> = {
    stat(name) {
      const status = fs.lstatSync(at(name), { throwIfNoEntry: false });
      return status && toFileInfo(status);
    },
    create(name, like) {
      const mode = (like?.mode ?? 0o666) & 0o777;
      const descriptor = unless("EEXIST", () => fs.openSync(at(name), O_RDWR | O_CREAT | O_EXCL, mode));
      if (descriptor !== undefined && like) inherit(descriptor, like);
      return descriptor;
    },
    open: (name, how) =>
      fs.openSync(at(name), (isHidden(name) ? O_RDWR : O_WRONLY) | CAREFULLY | OPEN_FLAGS[how], 0o666),
    truncate: (descriptor, size) => fs.ftruncateSync(descriptor, size),
    close: (descriptor) => fs.closeSync(descriptor),
    // Not by opening it: a watcher would take the close for a finished write.
    checkWritable: (name) => unless("ENOENT", () => checkWritable(at(name))),
    rename: (from, to) => succeeds(() => fs.renameSync(at(from), at(to))),
    remove(name) {
      try {
        return succeeds(() => fs.unlinkSync(at(name)));
      } catch (error) {
        // Systems other than Linux say EPERM for a directory.
        const isDirectory = codeOf(error) === "EPERM" && folder.stat(name)?.type === "directory";
        throw isDirectory ? new StorageError("is-directory") : error;
      }
    },
    idOf: (descriptor) => toFileInfo(fs.fstatSync(descriptor)).id,
  };
  return folder;
}
