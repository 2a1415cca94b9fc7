import * as fs from "node:fs";
import { cachedReads, pathOfDescriptor, type LocalDevice } from "@hawser/native";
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
import { splitPath } from "../virtual-path.js";
import { INLINE_SIZE } from "./cached-downloads.js";
import { hostPath } from "./host-path.js";
import type { Jail } from "./jail.js";

const { O_RDONLY, O_NONBLOCK } = fs.constants;

export type OpenedDownload =
  | Uint8Array
  | { readonly descriptor: number; readonly size: number; readonly device: LocalDevice | undefined };

export interface DiskUpload extends OpenedUpload<number> {
  /** Where the file really is, if the name that was asked for is a link. */
  readonly path: string;
  /** The length of the file that the upload continues in place. Missing if all of the content is its own. */
  readonly lengthBefore: number | undefined;
}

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

function flushDirectory(location: string | Buffer): void {
  // Windows cannot open a directory for this, and journals renames by itself.
  if (process.platform === "win32") return;
  const descriptor = fs.openSync(location, O_RDONLY);
  try {
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

function finishFile(descriptor: number, flush: boolean, content: Uint8Array): void {
  try {
    for (let done = 0; done < content.length;)
      done += fs.writeSync(descriptor, content, done, content.length - done, done);
    if (flush) fs.fsyncSync(descriptor);
  } finally {
    // A network filesystem reports a failed write only here.
    fs.closeSync(descriptor);
  }
}

function abandon(jail: Jail, path: string, draft: Draft | undefined, resumable: boolean): void {
  if (draft) abandonDraft(jail.folderOf(path), draft, resumable);
}

/** Gives `undefined` if the name is a link. */
function begin(jail: Jail, path: string, options: WriteOptions): DiskUpload | undefined {
  const folder = jail.folderOf(path);
  const { name } = splitPath(path);
  const old = folder.stat(name);
  if (old?.type === "other" && fs.lstatSync(folder.at(name)).isSymbolicLink()) return undefined;
  const { file, offset, draft } = beginUpload(folder, name, options, old);
  return { path, file, offset, draft, lengthBefore: offset === 0 ? undefined : old?.size };
}

/** Takes back what an upload has added in place. */
function rollBack(jail: Jail, { path, file, lengthBefore }: DiskUpload): void {
  if (lengthBefore !== undefined) {
    if (fs.fstatSync(file).size > lengthBefore) truncate(jail, path, file, lengthBefore);
    return;
  }
  // Emptied first, for a file that has been renamed meanwhile or may be written but not removed.
  truncate(jail, path, file, 0);
  const [folder, { name }] = [jail.folderOf(path), splitPath(path)];
  if (folder.stat(name)?.id === folder.idOf(file)) folder.remove(name);
}

function truncate(jail: Jail, path: string, file: number, length: number): void {
  if (process.platform !== "win32") return fs.ftruncateSync(file, length);
  // Windows cannot shorten a file through a handle that is open for appending.
  const [folder, { name }] = [jail.folderOf(path), splitPath(path)];
  if (folder.stat(name)?.id === folder.idOf(file)) fs.truncateSync(folder.at(name), length);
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
        if (size <= INLINE_SIZE) return readAll(descriptor, offset, size);
        const device = cachedReads()?.localDevice(pathOfDescriptor(descriptor));
        handedOver = true;
        return { descriptor, size, device };
      } finally {
        if (!handedOver) fs.closeSync(descriptor);
      }
    });
  },

  openUpload(jail: Jail, path: string, options: WriteOptions): DiskUpload {
    if (path === "/") throw new StorageError("is-directory");
    const upload = begin(jail, path, options) ?? begin(jail, jail.realPath(path), options);
    if (!upload) throw new StorageError("not-file");
    return upload;
  },

  localDevice: (jail: Jail) => jail.at("/", (location) => cachedReads()?.localDevice(location)),

  readBytes: (_jail: Jail, descriptor: number, position: number, length: number) =>
    readAll(descriptor, position, length),

  // Here rather than on libuv's threads, since closing can hang too.
  close: (_jail: Jail, descriptor: number) => fs.closeSync(descriptor),

  writeBytes: (_jail: Jail, descriptor: number, position: number | null, bytes: Uint8Array) =>
    fs.writeSync(descriptor, bytes, 0, bytes.length, position),

  commitUpload(jail: Jail, { path, file, draft }: DiskUpload, flush: boolean, content: Uint8Array): void {
    try {
      finishFile(file, flush, content);
      if (!draft && !flush) return;
      const folder = jail.folderOf(path);
      if (draft) publishDraft(folder, draft);
      if (flush) flushDirectory(folder.at("."));
    } catch (error) {
      try {
        abandon(jail, path, draft, false);
      } catch {
        // The first failure is the one to report, and the sweep removes the draft later.
      }
      throw error;
    }
  },

  abortUpload(jail: Jail, upload: DiskUpload, resumable: boolean): void {
    const { path, file, draft } = upload;
    let intact = false;
    try {
      try {
        if (!draft && !resumable) rollBack(jail, upload);
      } finally {
        fs.closeSync(file);
      }
      intact = true;
    } finally {
      abandon(jail, path, draft, resumable && intact);
    }
  },

  partSize: (jail: Jail, path: string, owner: string) => partSize(jail.folderOf(path), splitPath(path).name, owner),
};
