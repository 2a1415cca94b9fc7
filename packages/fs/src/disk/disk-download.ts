import { StorageError } from "../storage-error.js";
import type { Download } from "../storage.js";
import { readIfCached } from "./cached-downloads.js";
import { Descriptor, withFile } from "./descriptor.js";
import type { Disk } from "./disk.js";

export async function openDownload(disk: Disk, path: string, offset: number): Promise<Download> {
  if (!Number.isFinite(offset)) throw new StorageError("invalid-offset");
  const opened = (offset === 0 && readIfCached(disk, path)) || (await disk.perform("openDownload", path, offset));
  if (opened instanceof Uint8Array) return { chunks: [opened], size: opened.length };
  const { descriptor, size, device } = opened;
  const file = new Descriptor(disk, descriptor, offset, device);
  const close = () => file.retire(() => disk.perform("close", descriptor));
  return withFile({ chunks: file.chunks(offset, size), size, close }, file);
}
