import { randomUUID } from "node:crypto";
import { StorageError } from "../storage-error.js";
import type { FileInfo } from "../storage.js";
import type { Folder } from "../uploads/folder.js";
import { ENTRY_COST, type MemorySpace } from "./memory-space.js";

const PAGE_SIZE = 64 * 1024;

abstract class MemoryNode {
  readonly id = randomUUID();
  modified = Date.now();
  abstract mode: number;
  abstract readonly size: number;
  protected readonly space: MemorySpace;
  #holders = 0;

  constructor(space: MemorySpace) {
    space.take(ENTRY_COST);
    this.space = space;
  }

  /** Names and open transfers hold a node. As on a disk, its room comes back when the last lets go. */
  hold(): this {
    this.#holders++;
    return this;
  }

  release(): void {
    if (--this.#holders === 0) this.discard();
  }

  protected discard(): void {
    this.space.giveBack(ENTRY_COST + this.size);
  }

  info(): FileInfo {
    const { size, modified, mode, id } = this;
    return { type: this instanceof MemoryFile ? "file" : "directory", size, modified, mode, id };
  }
}

/** Bytes in pages, so that a file grows without being copied. */
export class MemoryFile extends MemoryNode {
  mode = 0o644;
  size = 0;
  readonly #pages: Buffer[] = [];

  write(bytes: Uint8Array, position: number): void {
    this.space.take(Math.max(0, position + bytes.length - this.size));
    for (let done = 0; done < bytes.length;) {
      const [index, start] = [Math.floor((position + done) / PAGE_SIZE), (position + done) % PAGE_SIZE];
      const piece = bytes.subarray(done, done + PAGE_SIZE - start);
      this.#pageWithRoom(index, start + piece.length).set(piece, start);
      done += piece.length;
    }
    this.size = Math.max(this.size, position + bytes.length);
    this.modified = Date.now();
  }

  /** A copy of the bytes from `position` to the end of their page, or to `end`. */
  read(position: number, end: number): Buffer {
    const start = position % PAGE_SIZE;
    const length = Math.max(0, Math.min(PAGE_SIZE - start, Math.min(end, this.size) - position));
    const bytes = Buffer.alloc(length);
    bytes.set(this.#pages[Math.floor(position / PAGE_SIZE)]?.subarray(start, start + length) ?? []);
    return bytes;
  }

  truncate(size: number): void {
    this.#pages.splice(Math.ceil(size / PAGE_SIZE));
    this.space.giveBack(this.size - size);
    this.size = size;
    this.modified = Date.now();
  }

  /** Drops the unused end of the last page, which the size cap does not count. */
  trim(): void {
    const [index, length] = [Math.floor(this.size / PAGE_SIZE), this.size % PAGE_SIZE];
    const page = this.#pages[index];
    if (page && page.length > length) this.#pages[index] = Buffer.alloc(length, page);
  }

  #pageWithRoom(index: number, length: number): Buffer {
    const page = this.#pages[index];
    if (page && page.length >= length) return page;
    // Only a first page starts small, so that small files stay cheap.
    const grown = Buffer.alloc(index > 0 ? PAGE_SIZE : Math.min(PAGE_SIZE, Math.max(length, (page?.length ?? 0) * 2)));
    page?.copy(grown);
    return (this.#pages[index] = grown);
  }
}

export class MemoryDirectory extends MemoryNode implements Folder<MemoryFile> {
  mode = 0o755;
  readonly size = 0;
  readonly children = new Map<string, MemoryFile | MemoryDirectory>();

  put(name: string, node: MemoryFile | MemoryDirectory): void {
    node.hold();
    this.drop(name);
    this.children.set(name, node);
    this.modified = Date.now();
  }

  drop(name: string): boolean {
    this.children.get(name)?.release();
    const dropped = this.children.delete(name);
    if (dropped) this.modified = Date.now();
    return dropped;
  }

  stat(name: string): FileInfo | undefined {
    return this.children.get(name)?.info();
  }

  create(name: string, like?: FileInfo): MemoryFile | undefined {
    if (this.children.has(name)) return undefined;
    const file = new MemoryFile(this.space).hold();
    file.mode = like?.mode ?? file.mode;
    this.put(name, file);
    return file;
  }

  open(name: string, how: "update" | "append" | "replace"): MemoryFile {
    const file = this.#file(name)?.hold() ?? (how === "update" ? undefined : this.create(name));
    if (!file) throw new StorageError("not-found");
    if (how === "replace") file.truncate(0);
    return file;
  }

  truncate(file: MemoryFile, size: number): void {
    file.truncate(size);
  }

  close(file: MemoryFile): void {
    file.trim();
    file.release();
  }

  // Modes are kept for listings; with no owners there is nobody to hold them against.
  checkWritable(): void {}

  rename(from: string, to: string): boolean {
    const file = this.#file(from);
    if (!file) return false;
    this.remove(to);
    this.put(to, file);
    this.drop(from);
    return true;
  }

  remove(name: string): boolean {
    return this.#file(name) !== undefined && this.drop(name);
  }

  idOf(file: MemoryFile): string {
    return file.id;
  }

  protected override discard(): void {
    for (const name of this.children.keys()) this.drop(name);
    super.discard();
  }

  #file(name: string): MemoryFile | undefined {
    const node = this.children.get(name);
    if (node instanceof MemoryDirectory) throw new StorageError("is-directory");
    return node;
  }
}
