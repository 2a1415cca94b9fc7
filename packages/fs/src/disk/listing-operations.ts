import * as fs from "node:fs";
import { fileCalls, type FileCalls, type Status } from "@hawser/native";
import { decodeUtf8 } from "@hawser/protocol";
import { attempt } from "../attempt.js";
import { isHidden } from "../uploads/hidden-names.js";
import { joinPath } from "../virtual-path.js";
import { isLink, packEntries, type FoundEntry, type PackedEntries } from "./file-info.js";
import { hostPath } from "./host-path.js";
import type { Jail } from "./jail.js";

const BATCH_SIZE = 1000;
const UNREADABLE: Status = { mode: 0, size: 0, mtimeMs: 0, nlink: 1, uid: 0, gid: 0, dev: 0, ino: Number.NaN };

export interface ListingStep extends PackedEntries {
  /** The names that were left out. */
  readonly hidden: readonly string[];
  /** With native calls: the open directory, while it has more. */
  readonly descriptor?: number;
  /** Without them: the names still to be described, each before a `/`. Node cannot hand an open directory to another thread. */
  readonly pending?: string;
}

/** One odd entry never fails a listing. */
function collector(jail: Jail, path: string) {
  const found: FoundEntry[] = [];
  const hidden: string[] = [];
  function add(name: string, status: Status | undefined): void {
    if (name[0] === "." && isHidden(name)) return void hidden.push(name);
    if (!status || !isLink(status)) return void found.push({ name, status: status ?? UNREADABLE });
    const followed = attempt(() => {
      const link = jail.realPath(joinPath(path, name));
      return { name, link, status: jail.at(link, (target) => fs.statSync(hostPath(target))) };
    });
    found.push(followed ?? { name, status: { ...status, size: 0 }, link: "" });
  }
  return {
    found,
    add,
    pack: (sorted = false) => ({
      ...packEntries(sorted ? found.sort((a, b) => (a.name < b.name ? -1 : 1)) : found),
      hidden,
    }),
  };
}

function readOn(jail: Jail, calls: FileCalls, path: string, descriptor: number, isFirst: boolean): ListingStep {
  const { found, add, pack } = collector(jail, path);
  const visit = (name: string | Buffer, status: Status | undefined) =>
    add(typeof name === "string" ? name : decodeUtf8(name), status);
  let more = true;
  while (more && found.length < BATCH_SIZE) more = calls.readDirectory(descriptor, visit);
  // Sorting one batch of many would order nothing.
  return more ? { ...pack(), descriptor } : pack(isFirst);
}

export function namesIn(location: string): string[] {
  return fs.readdirSync(hostPath(location), "buffer").map(decodeUtf8);
}

export const listingOperations = {
  startListing(jail: Jail, path: string): ListingStep {
    const calls = fileCalls();
    if (!calls) return { ...packEntries([]), hidden: [], pending: jail.at(path, namesIn).sort().concat("").join("/") };
    const descriptor = jail.at(path, (location) => fs.openSync(location, fs.constants.O_DIRECTORY));
    let step: ListingStep | undefined;
    try {
      return (step = readOn(jail, calls, path, descriptor, true));
    } finally {
      if (step?.descriptor === undefined) fs.closeSync(descriptor);
    }
  },

  /** The caller closes the descriptor, since another thread may be reading it too. */
  continueListing(jail: Jail, path: string, descriptor: number): ListingStep {
    const calls = fileCalls();
    if (calls) return readOn(jail, calls, path, descriptor, false);
    throw new Error("This thread could not load the native calls.");
  },

  describeNames(jail: Jail, path: string, names: readonly string[]): ListingStep {
    return jail.at(path, (location) => {
      const { add, pack } = collector(jail, path);
      for (const name of names) {
        const result = attempt(() => ({ status: fs.lstatSync(hostPath(location, name), { throwIfNoEntry: false }) }));
        const vanished = result !== undefined && result.status === undefined;
        if (!vanished) add(name, result?.status);
      }
      return pack();
    });
  },
};
