// The upload rules, on a disk.
import * as fs from "node:fs";
import { pathOfDescriptor, socketFileCalls } from "@hawser/native";
import { decodeUtf8 } from "@hawser/protocol";
import { attempt } from "../attempt.js";
import { StorageError } from "../storage-error.js";
import type { AbortOptions, CommitOptions, WriteOptions } from "../storage.js";
import type { Site } from "../uploads/folder.js";
import { isStillWriter, type InPlace } from "../uploads/in-place.js";
import { partId, partSize } from "../uploads/parts.js";
import { abortUpload, beginUpload, commitUpload, isSuperseded, type OpenedUpload } from "../uploads/upload-rules.js";
import { splitPath } from "../virtual-path.js";
import { diskFiles, writeAll } from "./disk-files.js";
import { flushName } from "./flush.js";
import type { Jail } from "./jail.js";

/** `path` is where the file really is, if the name that was asked for is a link. */
export type DiskUpload = OpenedUpload<number> & { readonly path: string; readonly replacedSize: number };

function siteOf(jail: Jail, path: string): Site<number> {
  return {
    files: diskFiles,
    folder: () => jail.folderOf(path),
    folderAround: (file) => jail.folderOf(jail.pathOf(decodeUtf8(fs.readlinkSync(pathOfDescriptor(file), "buffer")))),
  };
}

/** An upload goes through a link, so its part lies beside the link's target. */
function follow(jail: Jail, asked: string) {
  function look(path: string) {
    const [folder, { name }] = [jail.folderOf(path), splitPath(path)];
    return { path, folder, name, old: folder.stat(name) };
  }
  if (asked === "/") throw new StorageError("is-directory");
  const found = look(asked);
  const isLink = found.old?.type === "other" && fs.lstatSync(found.folder.at(found.name)).isSymbolicLink();
  return isLink && jail.followsLinks ? look(jail.realPath(asked)) : found;
}

export function closeUpload(upload: DiskUpload): void {
  fs.closeSync(upload.file);
  if (upload.kind === "in-place" && upload.lock) fs.closeSync(upload.lock.file);
}

export const uploadOperations = {
  /** `undefined` asks for another call soon. */
  openUpload(jail: Jail, asked: string, options: WriteOptions, mayWait: boolean): DiskUpload | undefined {
    const { path, name, old } = follow(jail, asked);
    const upload = beginUpload(siteOf(jail, path), name, options, old, mayWait);
    return upload && Object.assign(upload, { path, replacedSize: old?.size ?? 0 });
  },

  writeBytes: (_jail: Jail, descriptor: number, position: number, bytes: Uint8Array) =>
    writeAll(descriptor, bytes, position),

  receive(
    _jail: Jail,
    descriptor: number,
    position: number,
    socket: number,
    most: number,
    mayWait: boolean,
    first: Uint8Array,
  ) {
    writeAll(descriptor, first, position);
    return socketFileCalls()?.receive(descriptor, position + first.length, socket, most, mayWait) ?? { count: 0 };
  },

  /** `undefined` if the upload has been superseded. */
  writeInPlace(_jail: Jail, upload: InPlace<number>, written: number, bytes: Uint8Array): number | undefined {
    if (!isStillWriter(diskFiles, upload, written)) return undefined;
    const { file, start, appends } = upload;
    return fs.writeSync(file, bytes, 0, bytes.length, appends || start === "end" ? null : start + written);
  },

  isSuperseded: (jail: Jail, upload: DiskUpload) => isSuperseded(siteOf(jail, upload.path), upload),

  /** `content` is all of a small file. */
  commitUpload(
    jail: Jail,
    upload: DiskUpload,
    flush: boolean,
    written: number,
    options: CommitOptions,
    content: Uint8Array,
  ): void {
    const site = siteOf(jail, upload.path);
    try {
      writeAll(upload.file, content, 0);
    } catch (error) {
      attempt(() => abortUpload(site, upload, written, { resumable: false, guardOldFile: true }));
      throw error;
    }
    commitUpload(site, upload, written, options, flush);
    const folder = flush && attempt(() => jail.folderOf(upload.path));
    if (folder) flushName(folder.location, upload.target);
  },

  abortUpload: (jail: Jail, upload: DiskUpload, written: number, options: AbortOptions) =>
    abortUpload(siteOf(jail, upload.path), upload, written, options),

  partSize(jail: Jail, path: string, owner: string, options: { keepParts?: number | undefined }) {
    const { folder, name } = follow(jail, path);
    return partSize(folder, name, owner, options.keepParts);
  },

  partId(jail: Jail, path: string, owner: string) {
    const { folder, name } = follow(jail, path);
    return partId(folder, name, owner);
  },
};
