// S3 has no rename: a file is copied within the bucket, and then deleted.
import type { HeadObjectOutput } from "@aws-sdk/client-s3";
import { StorageError } from "@hawser/fs";
import type { Bucket } from "./bucket.js";
import { copySource } from "./keys.js";
import { MAX_COPY_SIZE, MAX_PARTS, MIB } from "./limits.js";
import { probe } from "./listing.js";
import { Multipart } from "./multipart.js";
import type { Tree } from "./tree.js";

const COPY_PART_SIZE = 512 * MIB;

async function copy(bucket: Bucket, from: string, to: string, object: HeadObjectOutput): Promise<void> {
  const { ContentLength: size = 0, ETag, StorageClass, ServerSideEncryption, SSEKMSKeyId } = object;
  const source = { CopySource: copySource(bucket.name, from), CopySourceIfMatch: ETag };
  // A copy would otherwise take the bucket's defaults.
  const kept = { StorageClass, ServerSideEncryption, SSEKMSKeyId };
  if (size <= MAX_COPY_SIZE) {
    await bucket.send((s3) => s3.copyObject({ Bucket: bucket.name, Key: to, ...source, ...kept }));
    return;
  }
  const { Metadata, CacheControl, ContentType, ContentEncoding, ContentDisposition, ContentLanguage } = object;
  const headers = { Metadata, CacheControl, ContentType, ContentEncoding, ContentDisposition, ContentLanguage };
  const step = Math.max(COPY_PART_SIZE, Math.ceil(size / MAX_PARTS));
  const multipart = await Multipart.begin(bucket, to, { ...headers, ...kept });
  try {
    for (let at = 0; at < size; at += step) await multipart.addCopy(source, at, Math.min(size, at + step));
    await multipart.complete();
  } catch (error) {
    await multipart.abort().catch(() => {});
    throw error;
  }
}

/** Only an empty one, which is how graphical clients name a new folder. A tree could be left half moved. */
async function renameDirectory(tree: Tree, from: string, to: string): Promise<void> {
  const state = await probe(tree.bucket, tree.prefix(from));
  if (state === "missing") throw new StorageError("not-found");
  if (tree.key(from) === tree.key(to)) return;
  if (tree.key(to).startsWith(tree.prefix(from))) {
    throw new StorageError("denied", { text: "A directory cannot be moved into itself." });
  }
  if (state === "occupied") {
    throw new StorageError("unsupported", { text: "S3 cannot rename a directory that is not empty; move its files." });
  }
  if (await tree.findTarget(to)) throw new StorageError("exists");
  await tree.mark(to);
  await tree.delete(from, tree.prefix(from));
}

export async function rename(tree: Tree, from: string, to: string): Promise<void> {
  const object = await tree.head(from);
  if (!object) return renameDirectory(tree, from, to);
  if (tree.key(from) === tree.key(to)) return;
  if ((await tree.findTarget(to))?.type === "directory") throw new StorageError("is-directory");
  await copy(tree.bucket, tree.key(from), tree.key(to), object);
  await tree.delete(from, tree.key(from));
}
