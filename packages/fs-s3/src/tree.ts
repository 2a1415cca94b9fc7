import { resolvePath, splitPath, StorageError, type FileInfo } from "@hawser/fs";
import type { Bucket } from "./bucket.js";
import { hasKind, statusOf } from "./errors.js";
import { keyOf, prefixOf } from "./keys.js";
import { MAX_KEY_BYTES } from "./limits.js";
import { DIRECTORY, fileInfo, probe } from "./listing.js";

const parentOf = (path: string) => splitPath(resolvePath("/", path)).parent;

/** The keys below one prefix, seen as files and directories. */
export class Tree {
  constructor(
    readonly bucket: Bucket,
    readonly root: string,
  ) {}

  key(path: string): string {
    return keyOf(this.root, path);
  }

  prefix(path: string): string {
    return prefixOf(this.root, path);
  }

  isRoot(path: string): boolean {
    return this.key(path) === this.root;
  }

  async head(path: string, signal?: AbortSignal) {
    const { bucket } = this;
    try {
      return await bucket.send((s3, how) => s3.headObject({ Bucket: bucket.name, Key: this.key(path) }, how), signal);
    } catch (error) {
      if (hasKind(error, "not-found")) return undefined;
      if (statusOf(error) !== 403) throw error;
      // An answer to HEAD has no body. A listing's says whether the credentials themselves are wrong.
      await probe(bucket, this.root, signal);
      throw new StorageError("denied", { cause: error });
    }
  }

  async find(path: string, signal?: AbortSignal): Promise<FileInfo | undefined> {
    if (this.isRoot(path)) return DIRECTORY;
    const object = await this.head(path, signal);
    if (object) return fileInfo(object.ContentLength, object.LastModified);
    return (await this.#isDirectory(path, signal)) ? DIRECTORY : undefined;
  }

  async stat(path: string, signal?: AbortSignal): Promise<FileInfo> {
    const info = await this.find(path, signal);
    if (!info) throw new StorageError("not-found");
    return info;
  }

  /** What is at a path that is about to be written. Its directory must exist. */
  async findTarget(path: string, signal?: AbortSignal): Promise<FileInfo | undefined> {
    const parent = parentOf(path);
    const [info, placed] = await Promise.all([this.find(path, signal), this.#isDirectory(parent, signal)]);
    if (info || placed) return info;
    throw new StorageError((await this.head(parent, signal)) ? "not-directory" : "not-found");
  }

  async mark(path: string): Promise<void> {
    const marker = { Bucket: this.bucket.name, Key: this.prefix(path), Body: new Uint8Array() };
    await this.bucket.send((s3) => s3.putObject(marker));
  }

  /** Deletes the key of a file or marker at `path`. Its directory stays, even if only that key implied it. */
  async delete(path: string, key: string): Promise<void> {
    await this.bucket.send((s3) => s3.deleteObject({ Bucket: this.bucket.name, Key: key }));
    const parent = parentOf(path);
    try {
      if (!(await this.#isDirectory(parent))) await this.mark(parent);
    } catch {
      // What was asked for is done, and a policy may allow deleting without writing.
    }
  }

  async #isDirectory(path: string, signal?: AbortSignal): Promise<boolean> {
    if (this.isRoot(path)) return true;
    // A key of the greatest length leaves no room for a slash.
    if (Buffer.byteLength(this.key(path)) === MAX_KEY_BYTES) return false;
    return (await probe(this.bucket, this.prefix(path), signal)) !== "missing";
  }
}
