import * as fs from "node:fs";
import { StorageError } from "../storage-error.js";
import type { WriteOptions } from "../storage.js";
import {
  abandonDraft,
  beginUpload,
  partSize,
  publishDraft,
  type Draft,
  type OpenedUpload,
} from "../uploads/upload-rules.js";
import { diskFolder } from "./disk-folder.js";
import { hostPath } from "./host-path.js";
import type { Jail } from "./jail.js";

const { O_RDONLY, O_NONBLOCK } = fs.constants;
// Up to here, the bytes come back with the answer: further trips to a thread would cost more than the copy.
const INLINE_SIZE = 64 * 1024;

export type OpenedDownload = { readonly bytes: Uint8Array } | { readonly descriptor: number; readonly size: number };

/** `path` is where the file really is, if the name that was asked for is a link. */
export type DiskUpload = OpenedUpload<number> & { readonly path: string };

function readAll(descriptor: number, offset: number, size: number): Uint8Array {
  const bytes = new Uint8Array(size);
  let filled = 0;
  while (filled < size) {
    const count = fs.readSync(descriptor, bytes, filled, size - filled, offset + filled);
    if (count === 0) break;
    filled += count;
  }
  return bytes.subarray(0, filled);
}

function flushDirectory(location: string): void {
  // Windows cannot open a directory for this, and journals renames by itself.
  if (process.platform === "win32") return;
  const descriptor = fs.openSync(hostPath(location), O_RDONLY);
  try {
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

function flushAndClose(descriptor: number, flush: boolean): void {
  try {
    if (flush) fs.fsyncSync(descriptor);
  } finally {
    // A network filesystem reports a failed write only here.
    fs.closeSync(descriptor);
  }
}

function abandon(jail: Jail, path: string, draft: Draft | undefined, resumable: boolean): void {
  if (draft) jail.inParent(path, (location) => abandonDraft(diskFolder(location), draft, resumable));
}

export const transferOperations = {
  openDownload(jail: Jail, path: string, offset: number): OpenedDownload {
    return jail.at(path, (location) => {
      // Looked at before it is opened, since opening a device or a FIFO has effects.
      const status = fs.statSync(hostPath(location));
      if (!status.isFile()) throw new StorageError(status.isDirectory() ? "is-directory" : "not-file");
      if (offset > status.size)
        throw new StorageError("invalid-offset", { text: `The file holds only ${status.size} bytes.` });
      const descriptor = fs.openSync(hostPath(location), O_RDONLY | O_NONBLOCK);
      let handedOver = false;
      try {
        // Without the native calls, the name may have passed to a new version meanwhile.
        const size = Math.max(0, fs.fstatSync(descriptor).size - offset);
        handedOver = size > INLINE_SIZE;
        return handedOver ? { descriptor, size } : { bytes: readAll(descriptor, offset, size) };
      } finally {
        if (!handedOver) fs.closeSync(descriptor);
      }
    });
  },

  openUpload(jail: Jail, path: string, options: WriteOptions): DiskUpload {
    if (path === "/") throw new StorageError("is-directory");
    const direct = jail.inParent(path, (location, name) => {
      const isLink = fs.lstatSync(hostPath(location, name), { throwIfNoEntry: false })?.isSymbolicLink();
      return isLink ? undefined : { path, ...beginUpload(diskFolder(location), name, options) };
    });
    if (direct) return direct;
    const real = jail.realPath(path);
    return jail.inParent(real, (location, name) => ({
      path: real,
      ...beginUpload(diskFolder(location), name, options),
    }));
  },

  commitUpload(jail: Jail, { path, file, draft }: DiskUpload, flush: boolean): void {
    try {
      flushAndClose(file, flush);
      if (!draft && !flush) return;
      jail.inParent(path, (location) => {
        if (draft) publishDraft(diskFolder(location), draft);
        if (flush) flushDirectory(location);
      });
    } catch (error) {
      try {
        abandon(jail, path, draft, false);
      } catch {
        // The first failure is the one to report, and the sweep removes the draft later.
      }
      throw error;
    }
  },

  abortUpload(jail: Jail, { path, file, draft }: DiskUpload, resumable: boolean): void {
    let intact = false;
    try {
      fs.closeSync(file);
      intact = true;
    } finally {
      abandon(jail, path, draft, resumable && intact);
    }
  },

  partSize: (jail: Jail, path: string, owner: string) =>
    jail.inParent(path, (location, name) => partSize(diskFolder(location), name, owner)),
};
