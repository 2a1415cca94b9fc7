import * as fs from "node:fs";
import { decodeUtf8 } from "@hawser/protocol";
import { attempt } from "../attempt.js";
import type { ExpiredPart } from "../storage.js";
import { isExpired, isHidden } from "../uploads/hidden-names.js";
import { joinPath } from "../virtual-path.js";
import { labelAt } from "./attributes.js";
import { hostPath } from "./host-path.js";
import type { Jail } from "./jail.js";

export const sweepOperations = {
  findHidden(jail: Jail, path: string): { directories: string[]; hidden: string[] } {
    return jail.at(path, (location) => {
      const found = { directories: [] as string[], hidden: [] as string[] };
      const entries = fs.opendirSync(hostPath(location), { encoding: "latin1", bufferSize: 1000 });
      try {
        for (let entry = entries.readSync(); entry; entry = entries.readSync()) {
          if (entry.isDirectory()) found.directories.push(decodeUtf8(Buffer.from(entry.name, "latin1")));
          else if (isHidden(entry.name)) found.hidden.push(entry.name);
        }
      } finally {
        entries.closeSync();
      }
      return found;
    });
  },

  removeExpired(jail: Jail, path: string, names: readonly string[], keepParts: number | undefined): ExpiredPart[] {
    function remove(file: string | Buffer, name: string): ExpiredPart[] {
      const status = fs.lstatSync(file);
      if (!status.isFile() || !isExpired(name, status.mtimeMs, keepParts)) return [];
      const label = labelAt(file);
      fs.unlinkSync(file);
      return status.size === 0 ? [] : [{ path: joinPath(path, label ?? name), size: status.size }];
    }
    return jail.at(path, (location) =>
      names.flatMap((name) => attempt(() => remove(hostPath(location, name), name)) ?? []),
    );
  },
};
