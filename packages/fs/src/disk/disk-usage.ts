import { toStorageError } from "../storage-error.js";
import type { UsageListener } from "../storage.js";
import { joinPath } from "../virtual-path.js";
import type { Disk } from "./disk.js";
import { NAMES_PER_TASK } from "./task.js";

const UNCOUNTABLE = new Set(["not-found", "not-directory", "denied", "bad-name"]);
const MOST_READINGS = 4;

/** Adds the directories in it to `pending`. */
async function measureDirectory(disk: Disk, path: string, pending: string[], listener: UsageListener | undefined) {
  let [total, vanished] = [0, true];
  const counted = new Set<string>();
  // A name that has vanished may be an upload that was published meanwhile, under a name that is not known yet.
  for (let readings = 0; vanished && readings < MOST_READINGS; readings++) {
    const names = (await disk.perform("names", path)).filter((name) => !counted.has(name));
    vanished = false;
    for (let at = 0; at < names.length; at += NAMES_PER_TASK) {
      const measured = await disk.perform("measureNames", path, names.slice(at, at + NAMES_PER_TASK));
      total += measured.bytes;
      vanished ||= measured.vanished;
      listener?.inProgress(measured.draftBytes);
      for (const name of measured.directories) pending.push(joinPath(path, name));
    }
    if (vanished) for (const name of names) counted.add(name);
  }
  return total;
}

export async function usage(disk: Disk, signal?: AbortSignal, listener?: UsageListener): Promise<number> {
  let total = 0;
  const pending = ["/"];
  for (let path = pending.pop(); path !== undefined; path = pending.pop()) {
    signal?.throwIfAborted();
    try {
      total += await measureDirectory(disk, path, pending, listener);
    } catch (error) {
      const { kind } = toStorageError(error);
      if (!UNCOUNTABLE.has(kind) || (path === "/" && !(kind === "denied" && listener))) throw error;
      const isForeign = kind === "denied" && (await disk.perform("isForeign", path).catch(() => false));
      if (!isForeign) listener?.unreadable(path);
    }
  }
  return total;
}
