import * as fs from "node:fs";
import { codeOf, StorageError, toStorageError } from "../storage-error.js";
import { isAbandoned, isHidden } from "../uploads/hidden-names.js";
import { removeWithPart } from "../uploads/upload-rules.js";
import { isWithin, joinPath, splitPath } from "../virtual-path.js";
import { checkSearchable } from "./acting-user.js";
import { DiskFolder } from "./disk-folder.js";
import { toFileInfo } from "./file-info.js";
import { hostPath } from "./host-path.js";
import type { Jail } from "./jail.js";
import { namesIn } from "./listing-operations.js";

/** A directory that looks empty to its user can be removed or replaced, unless an upload into it is going on. */
function dropAbandonedUploads(location: string): void {
  const folder = new DiskFolder(location);
  const names = namesIn(location);
  if (!names.every((name) => isHidden(name) && isAbandoned(name, folder.stat(name)?.modified ?? 0))) return;
  for (const name of names) folder.remove(name);
}

function asIfEmpty(jail: Jail, path: string, change: () => void): void {
  try {
    change();
  } catch (error) {
    if (codeOf(error) !== "ENOTEMPTY") throw error;
    jail.at(path, dropAbandonedUploads);
    change();
  }
}

export const pathOperations = {
  stat: (jail: Jail, path: string) =>
    jail.at(path, (location) => {
      const status = fs.statSync(hostPath(location));
      if (status.isDirectory()) checkSearchable(location);
      return toFileInfo(status);
    }),

  /** A link that cannot be followed stands for itself. */
  realPath(jail: Jail, path: string): string {
    let [existing, rest] = [path, ""];
    while (existing !== "/") {
      try {
        const real = jail.realPath(existing);
        return rest === "" ? real : joinPath(real, rest);
      } catch (error) {
        const { kind } = toStorageError(error);
        if (kind !== "not-found" && kind !== "not-directory" && kind !== "denied") throw error;
      }
      const { parent, name } = splitPath(existing);
      [existing, rest] = [parent, rest === "" ? name : `${name}/${rest}`];
    }
    return path;
  },

  remove: (jail: Jail, path: string, owner: string | undefined) =>
    jail.inParent(path, (location, name) => removeWithPart(new DiskFolder(location), name, owner)),

  mkdir(jail: Jail, path: string): void {
    if (path === "/") throw new StorageError("exists");
    jail.inParent(path, (location, name) => fs.mkdirSync(hostPath(location, name)));
  },

  rmdir(jail: Jail, path: string): void {
    asIfEmpty(jail, path, () => jail.inParent(path, (location, name) => fs.rmdirSync(hostPath(location, name))));
  },

  rename(jail: Jail, from: string, to: string): void {
    if (from !== to && from !== "/" && isWithin(from, to)) {
      throw new StorageError("denied", { text: "A directory cannot be moved into itself." });
    }
    asIfEmpty(jail, to, () =>
      jail.inParent(from, (source, oldName) =>
        jail.inParent(to, (target, newName) => fs.renameSync(hostPath(source, oldName), hostPath(target, newName))),
      ),
    );
  },

  chmod: (jail: Jail, path: string, mode: number) =>
    jail.at(path, (location) => fs.chmodSync(hostPath(location), mode)),

  setModified: (jail: Jail, path: string, time: number) =>
    jail.at(path, (location) => fs.utimesSync(hostPath(location), new Date(), new Date(time))),
};
