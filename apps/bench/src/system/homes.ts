// The users of the hosting cases, and their homes on a real disk.
import { execFileSync } from "node:child_process";
import { randomUUID } from "node:crypto";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { isTmpfs, type Files } from "./files.js";

/** The user and group `nobody`: the peers refuse to serve files as root. */
export const OWNER = 65534;
/** Client 0 logs in as u0, and so on. */
export const USERS = { name: "u", password: randomUUID(), numbered: true };
/** The folder for uploads in each home. */
export const INCOMING = "incoming";

export const NO_DISK = "It needs /var/tmp or TMPDIR on a disk, not on tmpfs.";
export const findDisk = (): string | undefined =>
  ["/var/tmp", tmpdir()].find((folder) => fs.existsSync(folder) && !isTmpfs(folder, 0));

export interface Account {
  name: string;
  /** SHA-512 crypt. */
  hash: string;
  home: string;
}

function handOver(path: string): void {
  if (process.getuid?.() === 0) fs.chownSync(path, OWNER, OWNER);
}

function makeFolder(path: string): void {
  fs.mkdirSync(path);
  handOver(path);
}

export class Homes {
  readonly accounts: Account[];
  readonly #root: string;
  readonly #files: Files;

  constructor(files: Files, count: number) {
    const disk = findDisk();
    if (!disk) throw new Error(NO_DISK);
    const input = `${USERS.password}\n`.repeat(count);
    const hashes = execFileSync("openssl", ["passwd", "-6", "-stdin"], { input, encoding: "utf8" }).trim().split("\n");
    this.#files = files;
    this.#root = fs.mkdtempSync(join(disk, "hawser-bench-"));
    fs.chmodSync(this.#root, 0o755);
    this.accounts = hashes.map((hash, number) => {
      const name = `${USERS.name}${number}`;
      return { name, hash, home: join(this.#root, name) };
    });
    for (const folder of [...this.#inEach(count, ""), ...this.#inEach(count, INCOMING)]) makeFolder(folder);
  }

  #inEach(users: number, name: string): string[] {
    return this.accounts.slice(0, users).map(({ home }) => join(home, name));
  }

  #provide(users: number, name: string, make: (path: string) => void): string {
    const missing = this.#inEach(users, name).filter((path) => !fs.existsSync(path));
    for (const path of missing) make(path);
    // Otherwise the kernel would write them out during some server's turn.
    if (missing.length > 0) execFileSync("sync", ["--file-system", this.#root]);
    return name;
  }

  /** Returns the name of a file of this size in the first `users` homes. */
  file(users: number, size: number): string {
    return this.#provide(users, `file-${size}`, (path) => this.#files.write(path, size));
  }

  /** Returns the name of a folder of `count` empty files in the first `users` homes. */
  folder(users: number, count: number): string {
    return this.#provide(users, `folder-${count}`, (path) => {
      makeFolder(path);
      for (let index = 0; index < count; index++) this.#files.write(join(path, `page-${index}.html`), 0);
    });
  }

  /** Returns a new folder on the same disk, for one server's log and state. */
  stateFolder(): string {
    return fs.mkdtempSync(join(this.#root, "server-"));
  }

  /** Lends the first `users` folders for uploads, and empties them afterwards. */
  async withIncoming<T>(users: number, use: (folders: string[]) => Promise<T>): Promise<T> {
    const folders = this.#inEach(users, INCOMING);
    try {
      return await use(folders);
    } finally {
      for (const folder of folders)
        for (const name of fs.readdirSync(folder)) fs.rmSync(join(folder, name), { force: true });
    }
  }

  remove(): void {
    fs.rmSync(this.#root, { recursive: true, force: true, maxRetries: 5 });
  }
}
