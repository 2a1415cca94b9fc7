import * as fs from "node:fs";
import { isDraft } from "../uploads/hidden-names.js";
import { actingUid } from "./acting-user.js";
import { hostPath, unless } from "./host-path.js";
import type { Jail } from "./jail.js";
import { namesIn } from "./listing-operations.js";

export interface Measured {
  bytes: number;
  draftBytes: number;
  vanished: boolean;
  readonly directories: string[];
}

export const spaceOperations = {
  names: (jail: Jail, path: string) => jail.at(path, namesIn),

  measureNames(jail: Jail, path: string, names: readonly string[]): Measured {
    return jail.at(path, (location) => {
      const measured: Measured = { bytes: 0, draftBytes: 0, vanished: false, directories: [] };
      for (const name of names) {
        const status = unless("ENOENT", () => fs.lstatSync(hostPath(location, name)));
        if (!status) measured.vanished = true;
        else if (status.isFile()) measured[isDraft(name) ? "draftBytes" : "bytes"] += status.size;
        else if (status.isDirectory()) measured.directories.push(name);
      }
      return measured;
    });
  },

  /** Whether a directory is another account's and cannot be entered, as `lost+found` is. Nothing in it is ours. */
  isForeign: (jail: Jail, path: string) =>
    jail.at(path, (location) => {
      const isOwn = fs.statSync(hostPath(location)).uid === actingUid();
      return !isOwn && !unless("EACCES", () => fs.statSync(hostPath(location, ".")));
    }),

  freeSpace(jail: Jail, path: string): number {
    const { bavail, bsize } = jail.at(path, (location) => fs.statfsSync(hostPath(location)));
    return bavail * bsize;
  },
};
