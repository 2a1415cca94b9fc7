import { Readable } from "node:stream";
import { StorageError, type Download, type ReadOptions } from "@hawser/fs";
import { fromS3, hasKind, statusOf } from "./errors.js";
import type { Tree } from "./tree.js";

const MAX_FRUITLESS_TRIES = 2;

const changed = (cause?: unknown) =>
  new StorageError("unavailable", { text: "The file changed while it was being sent.", cause });

async function get({ bucket }: Tree, key: string, offset: number, signal: AbortSignal | undefined, version?: string) {
  const query = { Bucket: bucket.name, Key: key, Range: offset > 0 ? `bytes=${offset}-` : undefined, IfMatch: version };
  const { Body, ContentLength, ContentRange, ETag } = await bucket.send((s3, how) => s3.getObject(query, how), signal);
  if (!(Body instanceof Readable)) throw new StorageError("failed", { cause: new Error("S3 sent no body.") });
  // Reading reports the error, and may not have begun yet.
  Body.on("error", () => {});
  const replaced = version !== undefined && ETag !== version;
  if (replaced || (offset > 0 && !ContentRange?.startsWith(`bytes ${offset}-`))) {
    Body.destroy();
    throw replaced ? changed() : new StorageError("unsupported", { text: "This S3 service ignores ranges." });
  }
  return { body: Body, size: ContentLength, version: ETag };
}

/** S3 refuses a range that starts at the end, and does not know a directory from a missing key. */
async function explain(tree: Tree, path: string, error: unknown, { offset = 0, signal }: ReadOptions) {
  if (!hasKind(error, "not-found") && statusOf(error) !== 416) throw error;
  const { type, size } = await tree.stat(path, signal);
  if (type === "directory") throw new StorageError("is-directory");
  if (offset > size) throw new StorageError("invalid-offset", { text: `The file holds only ${size} bytes.` });
  if (offset < size) throw changed(error);
}

export async function openDownload(tree: Tree, path: string, options: ReadOptions): Promise<Download> {
  if (tree.isRoot(path)) throw new StorageError("is-directory");
  const { offset = 0, signal } = options;
  const key = tree.key(path);
  const first = await get(tree, key, offset, signal).catch((error: unknown) => explain(tree, path, error, options));
  if (!first) return { chunks: [], size: 0 };
  const { size, version } = first;
  let { body } = first;
  let closed = false;

  // A client that pauses lets the connection to S3 fall silent and time out. The rest is then asked for anew.
  async function* chunks(): AsyncGenerator<Uint8Array> {
    for (let sent = 0, fruitless = 0; ; fruitless++) {
      try {
        for await (const chunk of body as AsyncIterable<Uint8Array>) {
          sent += chunk.length;
          fruitless = 0;
          yield chunk;
        }
        return;
      } catch (error) {
        if (sent === size) return;
        if (closed || signal?.aborted || !version || fruitless >= MAX_FRUITLESS_TRIES) {
          throw new StorageError("unavailable", { cause: error });
        }
      }
      ({ body } = await get(tree, key, offset + sent, signal, version).catch((error: unknown) => {
        throw statusOf(error) === 412 || statusOf(error) === 416 ? changed(error) : fromS3(error);
      }));
      if (closed) body.destroy();
    }
  }

  return {
    chunks: chunks(),
    size,
    close() {
      closed = true;
      body.destroy();
    },
  };
}
