import type { SweepOptions } from "../storage.js";
import { joinPath } from "../virtual-path.js";
import type { Disk } from "./disk.js";
import { finiteTime, NAMES_PER_TASK } from "./task.js";

// A directory that has vanished or is closed to us holds nothing that we could remove.
export async function sweepNames(disk: Disk, path: string, hidden: readonly string[], options: SweepOptions) {
  for (let at = 0; at < hidden.length; at += NAMES_PER_TASK) {
    const removing = disk.perform(
      "removeExpired",
      path,
      hidden.slice(at, at + NAMES_PER_TASK),
      finiteTime(options.keepParts),
    );
    for (const part of await removing.catch(() => [])) options.onExpired?.(part);
  }
}

export async function sweep(disk: Disk, signal: AbortSignal | undefined, options: SweepOptions = {}): Promise<void> {
  const pending = ["/"];
  for (let path = pending.pop(); path !== undefined && !signal?.aborted; path = pending.pop()) {
    const found = await disk.perform("findHidden", path).catch(() => undefined);
    await sweepNames(disk, path, found?.hidden ?? [], options);
    for (const name of found?.directories ?? []) pending.push(joinPath(path, name));
  }
}
