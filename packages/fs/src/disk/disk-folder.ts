import * as fs from "node:fs";
import type { FolderCalls } from "@hawser/native";
import { hasEscapedBytes } from "@hawser/protocol";
import { codeOf, StorageError } from "../storage-error.js";
import type { FileInfo } from "../storage.js";
import type { Folder } from "../uploads/folder.js";
import { checkWritable } from "./acting-user.js";
import { isHidden } from "../uploads/hidden-names.js";
import { toFileInfo } from "./file-info.js";
import { hostPath, unless } from "./host-path.js";

const { O_WRONLY, O_RDWR, O_CREAT, O_EXCL, O_APPEND, O_TRUNC, O_NOFOLLOW, O_NONBLOCK } = fs.constants;
// A link or a FIFO may have taken the name since it was looked at.
const CAREFULLY = O_NOFOLLOW | O_NONBLOCK;
const OPEN_FLAGS = { update: 0, append: O_CREAT | O_APPEND, replace: O_CREAT | O_TRUNC };

function inherit(descriptor: number, { mode = 0o644, uid = -1, gid = -1 }: FileInfo): void {
  // Only root can give a file away, and some filesystems keep neither owner nor mode.
  const changes = [
    () => fs.fchownSync(descriptor, -1, gid),
    () => fs.fchownSync(descriptor, uid, -1),
    () => fs.fchmodSync(descriptor, mode & 0o777),
  ];
  for (const change of changes) {
    try {
      change();
    } catch {
      continue;
    }
  }
}

const modeLike = (like: FileInfo | undefined) => (like?.mode ?? 0o666) & 0o777;
const succeeds = (call: () => void) => unless("ENOENT", () => (call(), true)) ?? false;

/** The directory at a location that the jail gave. Files are descriptors. */
export class DiskFolder implements Folder<number> {
  readonly #location: string;

  constructor(location: string) {
    this.#location = location;
  }

  at(name: string): string | Buffer {
    return hostPath(this.#location, name);
  }

  stat(name: string): FileInfo | undefined {
    const status = fs.lstatSync(this.at(name), { throwIfNoEntry: false });
    return status && toFileInfo(status);
  }

  create(name: string, like?: FileInfo): number | undefined {
    const descriptor = this.createEmpty(name, modeLike(like));
    if (descriptor !== undefined && like) inherit(descriptor, like);
    return descriptor;
  }

  open(name: string, how: keyof typeof OPEN_FLAGS): number {
    return fs.openSync(this.at(name), (isHidden(name) ? O_RDWR : O_WRONLY) | CAREFULLY | OPEN_FLAGS[how], 0o666);
  }

  truncate(descriptor: number, size: number): void {
    fs.ftruncateSync(descriptor, size);
  }

  close(descriptor: number): void {
    fs.closeSync(descriptor);
  }

  // Not by opening it: a watcher would take the close for a finished write.
  checkWritable(name: string): void {
    unless("ENOENT", () => checkWritable(this.at(name)));
  }

  rename(from: string, to: string): boolean {
    return succeeds(() => fs.renameSync(this.at(from), this.at(to)));
  }

  remove(name: string): boolean {
    try {
      return succeeds(() => fs.unlinkSync(this.at(name)));
    } catch (error) {
      // Systems other than Linux say EPERM for a directory.
      const isDirectory = codeOf(error) === "EPERM" && this.stat(name)?.type === "directory";
      throw isDirectory ? new StorageError("is-directory") : error;
    }
  }

  idOf(descriptor: number): string | undefined {
    return toFileInfo(fs.fstatSync(descriptor)).id;
  }

  protected createEmpty(name: string, mode: number): number | undefined {
    return unless("EEXIST", () => fs.openSync(this.at(name), O_RDWR | O_CREAT | O_EXCL, mode));
  }
}

/** Makes the calls of an everyday upload relative to the open directory, which spares each a walk through /proc. */
export class PinnedFolder extends DiskFolder {
  readonly #calls: FolderCalls;
  readonly #directory: number;

  constructor(location: string, calls: FolderCalls, directory: number) {
    super(location);
    this.#calls = calls;
    this.#directory = directory;
  }

  override stat(name: string): FileInfo | undefined {
    if (hasEscapedBytes(name)) return super.stat(name);
    const status = this.#calls.describe(this.#directory, name);
    return status && toFileInfo(status);
  }

  override rename(from: string, to: string): boolean {
    return hasEscapedBytes(from + to) ? super.rename(from, to) : this.#calls.rename(this.#directory, from, to);
  }

  override idOf(descriptor: number): string | undefined {
    const status = this.#calls.describe(descriptor, "");
    return status && toFileInfo(status).id;
  }

  protected override createEmpty(name: string, mode: number): number | undefined {
    return hasEscapedBytes(name) ? super.createEmpty(name, mode) : this.#calls.create(this.#directory, name, mode);
  }
}
