import { availableParallelism } from "node:os";
import { waitingTasks } from "@hawser/pool";
import type { Entry, ListOptions } from "../storage.js";
import { hiddenStem, stemOf, visiblePath } from "../uploads/hidden-names.js";
import { joinPath } from "../virtual-path.js";
import { sweepNames } from "./disk-sweep.js";
import type { Disk } from "./disk.js";
import { unpackEntries } from "./file-info.js";
import type { ListingStep } from "./listing-operations.js";
import { finiteTime, NAMES_PER_TASK } from "./task.js";

// From this many batches on, a directory is worth two threads. The kernel gives each entry to only one of them.
const LARGE_DIRECTORY = 4;

const hasSpareProcessor = () => waitingTasks() === 0 && availableParallelism() > 1;

async function* readOn(disk: Disk, path: string, descriptor: number, first: ListingStep) {
  const coming: Promise<ListingStep>[] = [];
  let more = true;
  try {
    for (let step: ListingStep | undefined = first, count = 1; step; step = await coming.shift(), count++) {
      more &&= step.descriptor !== undefined;
      const threads = count >= LARGE_DIRECTORY && hasSpareProcessor() ? 2 : 1;
      // The next batches are read while this one is being sent.
      while (more && coming.length < threads) {
        const next = (threads > 1 ? disk.performLong : disk.perform)("continueListing", path, descriptor);
        next.catch(() => {});
        coming.push(next);
      }
      yield step;
    }
  } finally {
    await Promise.allSettled(coming);
    await disk.perform("close", descriptor);
  }
}

async function* steps(disk: Disk, path: string): AsyncGenerator<ListingStep> {
  const first = await disk.perform("startListing", path);
  const { descriptor, pending = "" } = first;
  if (descriptor !== undefined) return yield* readOn(disk, path, descriptor, first);
  yield first;
  // One string, since a listing that nobody reads holds all of them.
  for (const [some] of pending.matchAll(new RegExp(`(?:[^/]+/){1,${NAMES_PER_TASK}}`, "g"))) {
    yield await disk.perform("describeNames", path, some.split("/").slice(0, -1));
  }
}

/** Only the files that have a part cost a call. */
async function sizingByParts(disk: Disk, path: string, { owner, keepParts }: NonNullable<ListOptions["partsOf"]>) {
  const stems = new Set((await disk.perform("findHidden", path)).hidden.map(stemOf));
  async function resize(entry: Entry): Promise<Entry> {
    if (entry.type !== "file" || !stems.has(hiddenStem(entry.name, owner))) return entry;
    const size = await disk.perform("partSize", joinPath(path, entry.name), owner, {
      keepParts: finiteTime(keepParts),
    });
    return { ...entry, size: size ?? entry.size };
  }
  return stems.size === 0 ? undefined : (entries: Entry[]) => Promise.all(entries.map(resize));
}

export async function* list(
  disk: Disk,
  wanted: string,
  { sweep, partsOf }: ListOptions = {},
): AsyncGenerator<readonly Entry[]> {
  const path = visiblePath(wanted);
  const resize = partsOf && (await sizingByParts(disk, path, partsOf));
  for await (const entries of steps(disk, path)) {
    const { hidden } = entries;
    if (sweep && hidden.length > 0) await sweepNames(disk, path, hidden, sweep);
    yield resize ? await resize(unpackEntries(entries)) : unpackEntries(entries);
  }
}
