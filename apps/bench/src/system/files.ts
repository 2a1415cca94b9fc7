// The files that servers share, made when a case first asks for them.
import { createHash, randomBytes } from "node:crypto";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const TMPFS_MAGIC = 0x01021994;
/** A prime, so that a chunk that is repeated or misplaced shows. */
const PERIOD = 1_048_573;

export function isTmpfs(folder: string, room: number): boolean {
  if (!fs.existsSync(folder)) return false;
  const { type, bavail, bsize } = fs.statfsSync(folder);
  return type === TMPFS_MAGIC && bavail * bsize >= room;
}

/** Throws unless the copy has the same names and bytes as the original, and nothing else. */
export function compareTrees(original: string, copy: string): void {
  const namesIn = (folder: string) => fs.readdirSync(folder, { recursive: true, encoding: "utf8" });
  const copied = new Set(namesIn(copy));
  for (const name of namesIn(original)) {
    if (!copied.delete(name)) throw new Error(`${name} did not arrive`);
    const path = join(original, name);
    if (fs.statSync(path).isFile() && !fs.readFileSync(path).equals(fs.readFileSync(join(copy, name))))
      throw new Error(`wrong bytes in ${name}`);
  }
  if (copied.size > 0) throw new Error(`not in the source: ${[...copied].join(", ")}`);
}

export class Files {
  readonly inMemory: boolean;
  /** For configurations and downloads; not shared. */
  readonly work: string;
  readonly root: string;
  /** Every file outside a `tree` repeats the bytes of this one. */
  readonly patternFile: string;
  readonly #pattern = randomBytes(PERIOD);

  constructor(room: number) {
    const parent = isTmpfs("/dev/shm", room) ? "/dev/shm" : tmpdir();
    this.inMemory = isTmpfs(parent, 0);
    this.work = fs.mkdtempSync(join(parent, "hawser-bench-"));
    this.root = join(this.work, "root");
    this.patternFile = join(this.work, "pattern");
    fs.mkdirSync(this.root);
    // vsftpd and ProFTPD give up root before they read.
    for (const folder of [this.work, this.root]) fs.chmodSync(folder, 0o755);
    fs.writeFileSync(this.patternFile, this.#pattern);
  }

  *#blocks(size: number): Generator<Buffer> {
    for (let at = 0; at < size; at += PERIOD) yield this.#pattern.subarray(0, size - at);
  }

  write(path: string, size: number): void {
    const file = fs.openSync(path, "w");
    fs.fchmodSync(file, 0o644);
    for (const block of this.#blocks(size)) fs.writeFileSync(file, block);
    fs.closeSync(file);
  }

  /** Returns the name of a shared file of this size. */
  file(size: number): string {
    const name = `file-${size}`;
    if (!fs.existsSync(join(this.root, name))) this.write(join(this.root, name), size);
    return name;
  }

  /** Returns the name of a shared folder of `count` files. */
  folder(count: number, size = 0): string {
    const name = `folder-${count}-${size}`;
    const path = join(this.root, name);
    if (fs.existsSync(path)) return name;
    fs.mkdirSync(path);
    fs.chmodSync(path, 0o755);
    for (let index = 0; index < count; index++) this.write(join(path, `entry-${index}.dat`), size);
    return name;
  }

  /** Returns the name of a shared folder with `count` files in `folders` folders. All differ, so that a mix-up shows. */
  tree(count: number, folders: number, size: number): string {
    const name = `tree-${count}-${folders}-${size}`;
    for (let index = 0; index < count; index++) {
      const folder = join(this.root, name, `folder-${index % folders}`);
      const file = join(folder, `entry-${index}.dat`);
      fs.mkdirSync(folder, { recursive: true });
      fs.writeFileSync(file, randomBytes(size));
      fs.chmodSync(folder, 0o755);
      fs.chmodSync(file, 0o644);
    }
    fs.chmodSync(join(this.root, name), 0o755);
    return name;
  }

  /** Lends the empty folder `/incoming`, which anyone may write to. */
  async withIncoming<T>(use: (path: string) => Promise<T>): Promise<T> {
    const path = join(this.root, "incoming");
    fs.mkdirSync(path, { recursive: true });
    fs.chmodSync(path, 0o777);
    try {
      return await use(path);
    } finally {
      fs.rmSync(path, { recursive: true, force: true, maxRetries: 5 });
    }
  }

  sha256(size: number): string {
    const hash = createHash("sha256");
    for (const block of this.#blocks(size)) hash.update(block);
    return hash.digest("hex");
  }

  /** Throws unless the folder holds `count` files of this size and, with `verify`, the right bytes. */
  check(folder: string, count: number, size: number, verify: boolean): void {
    const names = fs.readdirSync(folder);
    if (names.length !== count) throw new Error(`${names.length} files arrived instead of ${count}`);
    const buffer = Buffer.alloc(PERIOD);
    for (const name of names) {
      const file = fs.openSync(join(folder, name), "r");
      try {
        const actual = fs.fstatSync(file).size;
        if (actual !== size) throw new Error(`${actual} bytes of ${name} instead of ${size}`);
        for (const block of verify ? this.#blocks(size) : []) {
          const read = buffer.subarray(0, fs.readSync(file, buffer));
          if (!read.equals(block)) throw new Error(`wrong bytes in ${name}`);
        }
      } finally {
        fs.closeSync(file);
      }
    }
  }

  remove(): void {
    fs.rmSync(this.work, { recursive: true, force: true, maxRetries: 5 });
  }
}
