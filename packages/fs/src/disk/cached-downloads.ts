// A small file that the kernel has cached is read on the event loop, since a trip to a thread costs more than the read.
import { cachedReads, type LocalDevice } from "@hawser/native";
import { hasEscapedBytes } from "@hawser/protocol";
import type { Disk } from "./disk.js";
import { INLINE_SIZE } from "./inline-size.js";

const REMEMBERED_ROOTS = 10_000;

// Should another filesystem be mounted there, its device differs and nothing is read this way.
const devices = new Map<string, LocalDevice | undefined>();

export function readIfCached(disk: Disk, path: string): Uint8Array | undefined {
  // The event loop has the rights of the process.
  if (disk.identity || !disk.followsLinks || hasEscapedBytes(disk.root + path)) return undefined;
  const device = devices.get(disk.root);
  if (device) return cachedReads()?.readCached(disk.root, device, `.${path}`, INLINE_SIZE);
  if (devices.has(disk.root)) return undefined;
  if (devices.size >= REMEMBERED_ROOTS) devices.clear();
  devices.set(disk.root, undefined);
  disk.perform("localDevice").then(
    (found) => devices.set(disk.root, found),
    () => devices.delete(disk.root),
  );
  return undefined;
}
