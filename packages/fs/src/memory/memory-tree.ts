import { randomUUID } from "node:crypto";
import { StorageError } from "../storage-error.js";
import type { FileInfo } from "../storage.js";
import type { Folder } from "../uploads/folder.js";

const PAGE_SIZE = 64 * 1024;

abstract class MemoryNode {
  readonly id = randomUUID();
  modified = Date.now();
  abstract mode: number;
  abstract readonly size: number;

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
    this.size = size;
    this.modified = Date.now();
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
    this.children.set(name, node);
    this.modified = Date.now();
  }

  drop(name: string): boolean {
    const dropped = this.children.delete(name);
    if (dropped) this.modified = Date.now();
    return dropped;
  }

  stat(name: string): FileInfo | undefined {
    return this.children.get(name)?.info();
  }

  create(name: string, like?: FileInfo): MemoryFile | undefined {
    if (this.children.has(name)) return undefined;
    const file = new MemoryFile();
    file.mode = like?.mode ?? file.mode;
    this.put(name, file);
    return file;
  }

  open(name: string, how: "update" | "append" | "replace"): MemoryFile {
    const file = this.#file(name) ?? (how === "update" ? undefined : this.create(name));
    if (!file) throw new StorageError("not-found");
    if (how === "replace") file.truncate(0);
    return file;
  }

  truncate(file: MemoryFile, size: number): void {
    file.truncate(size);
  }

  close(): void {}

  // Modes are kept for listings; with no owners there is nobody to hold them against.
  checkWritable(): void {}

  rename(from: string, to: string): boolean {
    const file = this.#file(from);
    if (!file) return false;
    this.remove(to);
    this.drop(from);
    this.put(to, file);
    return true;
  }

  remove(name: string): boolean {
    return this.#file(name) !== undefined && this.drop(name);
  }

  idOf(file: MemoryFile): string {
    return file.id;
  }

  #file(name: string): MemoryFile | undefined {
    const node = this.children.get(name);
    if (node instanceof MemoryDirectory) throw new StorageError("is-directory");
    return node;
  }
}
