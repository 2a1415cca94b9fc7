import { StorageError, type Storage } from "@hawser/fs";
import { Bucket } from "./bucket.js";
import { openDownload } from "./download.js";
import { prefixOf } from "./keys.js";
import { entriesOf, probe } from "./listing.js";
import { settingsFrom, type S3Options } from "./options.js";
import { rename } from "./rename.js";
import { Tree } from "./tree.js";
import { openUpload } from "./upload.js";

export interface S3Storage extends Storage, Disposable {
  /** A storage whose root is this directory, which need not exist. It uses the same connections. */
  within(path: string): Storage;
  /** Closes the connections. Idle ones do not keep a process alive. */
  close(): void;
}

function storageOf(tree: Tree): Storage {
  function refuseRoot(...paths: string[]): void {
    if (paths.some((path) => tree.isRoot(path))) {
      throw new StorageError("denied", { text: "The root directory cannot be changed." });
    }
  }
  const noDirectory = async (path: string) => new StorageError((await tree.head(path)) ? "not-directory" : "not-found");

  return {
    stat: (path) => tree.stat(path),

    async *list(path) {
      const found = yield* entriesOf(tree.bucket, tree.prefix(path));
      if (!found && !tree.isRoot(path)) throw await noDirectory(path);
    },

    read: (path, options = {}) => openDownload(tree, path, options),

    write: (path, options = {}) => openUpload(tree, path, options),

    async remove(path) {
      // S3 reports success for deleting what is not there.
      if ((await tree.stat(path)).type === "directory") throw new StorageError("is-directory");
      await tree.delete(path, tree.key(path));
    },

    async mkdir(path) {
      if (await tree.findTarget(path)) throw new StorageError("exists");
      await tree.mark(path);
    },

    async rmdir(path) {
      refuseRoot(path);
      const state = await probe(tree.bucket, tree.prefix(path));
      if (state === "missing") throw await noDirectory(path);
      if (state === "occupied") throw new StorageError("not-empty");
      await tree.delete(path, tree.prefix(path));
    },

    async rename(from, to) {
      refuseRoot(from, to);
      await rename(tree, from, to);
    },
  };
}

/** The objects of a bucket, or those below a prefix. Make one and share it between logins. */
export function s3Storage(options: S3Options): S3Storage {
  const settings = settingsFrom(options);
  const root = prefixOf("", settings.prefix ?? "");
  const bucket = new Bucket(settings);
  const close = () => bucket.close();
  return {
    ...storageOf(new Tree(bucket, root)),
    within: (path) => storageOf(new Tree(bucket, prefixOf(root, path))),
    close,
    [Symbol.dispose]: close,
  };
}
