import type { SweepOptions } from "../storage.js";
import { joinPath } from "../virtual-path.js";
import type { Disk } from "./disk.js";

// A directory that has vanished or is closed to us holds nothing that we could remove.
export async function sweepNames(disk: Disk, path: string, hidden: readonly string[], options: SweepOptions) {
  if (hidden.length === 0) return;
  const expired = await disk.perform("removeExpired", path, hidden, options.keepParts).catch(() => []);
  for (const part of expired) options.onExpired?.(part);
}

export async function sweep(disk: Disk, signal: AbortSignal | undefined, options: SweepOptions = {}): Promise<void> {
  const pending = ["/"];
  for (let path = pending.pop(); path !== undefined && !signal?.aborted; path = pending.pop()) {
    const found = await disk.perform("findHidden", path).catch(() => undefined);
    await sweepNames(disk, path, found?.hidden ?? [], options);
    for (const name of found?.directories ?? []) pending.push(joinPath(path, name));
  }
}
