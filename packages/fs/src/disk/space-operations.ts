import * as fs from "node:fs";
import { isHidden } from "../uploads/hidden-names.js";
import { hostPath, unless } from "./host-path.js";
import type { Jail } from "./jail.js";
import { namesIn } from "./listing-operations.js";

export interface Measured {
  readonly bytes: number;
  readonly directories: readonly string[];
}

// An upload in progress is counted by whoever lets it grow.
const isDraft = (name: string) => isHidden(name) && !name.endsWith(".part");

export const spaceOperations = {
  countedNames: (jail: Jail, path: string) => jail.at(path, namesIn).filter((name) => !isDraft(name)),

  measureNames(jail: Jail, path: string, names: readonly string[]): Measured {
    return jail.at(path, (location) => {
      const measured = { bytes: 0, directories: [] as string[] };
      for (const name of names) {
        const status = unless("ENOENT", () => fs.lstatSync(hostPath(location, name)));
        if (status?.isFile()) measured.bytes += status.size;
        else if (status?.isDirectory()) measured.directories.push(name);
      }
      return measured;
    });
  },

  freeSpace(jail: Jail, path: string): number {
    const { bavail, bsize } = jail.at(path, (location) => fs.statfsSync(hostPath(location)));
    return bavail * bsize;
  },
};
