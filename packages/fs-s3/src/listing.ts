import type { Entry, FileInfo } from "@hawser/fs";
import type { Bucket } from "./bucket.js";
import { decodeKey } from "./keys.js";

/** A prefix has no time of its own. A fixed one keeps mirrors from seeing changes that are not there. */
export const DIRECTORY: FileInfo = { type: "directory", size: 0, modified: 0 };

// Listings give milliseconds on some services, and HEAD never does.
export const fileInfo = (size = 0, modified?: Date): FileInfo => ({
  type: "file",
  size,
  modified: Math.floor((modified?.getTime() ?? 0) / 1000) * 1000,
});

interface Page {
  /** Whether it holds the directory's own marker. */
  readonly marked: boolean;
  readonly files: Entry[];
  readonly directories: Entry[];
}

/** A page may be short, or even empty, without being the last. */
export async function* pagesOf(bucket: Bucket, prefix: string, size?: number, signal?: AbortSignal) {
  // XML cannot carry every character of a key, so keys are asked for encoded.
  const query = { Bucket: bucket.name, Prefix: prefix, Delimiter: "/", MaxKeys: size, EncodingType: "url" } as const;
  let token: string | undefined;
  do {
    const page = await bucket.send((s3, how) => s3.listObjectsV2({ ...query, ContinuationToken: token }, how), signal);
    const nameOf = (key = "") => (page.EncodingType === "url" ? decodeKey(key) : key).slice(prefix.length);
    const { Contents = [], CommonPrefixes = [] } = page;
    const objects = Contents.map(({ Key, Size, LastModified }) => ({
      name: nameOf(Key),
      ...fileInfo(Size, LastModified),
    }));
    yield {
      marked: objects.some(({ name }) => name === ""),
      files: objects.filter(({ name }) => name !== ""),
      directories: CommonPrefixes.map(({ Prefix }) => ({ name: nameOf(Prefix).slice(0, -1), ...DIRECTORY })),
    } satisfies Page;
    token = page.IsTruncated ? page.NextContinuationToken : undefined;
  } while (token);
}

export async function probe(bucket: Bucket, prefix: string, signal?: AbortSignal) {
  let marked = false;
  for await (const page of pagesOf(bucket, prefix, 2, signal)) {
    if (page.files.length + page.directories.length > 0) return "occupied";
    marked ||= page.marked;
  }
  return marked ? "empty" : "missing";
}

// Keys such as `a//b` and `a/../b` are legal in S3, but no path names them.
const isAddressable = ({ name }: Entry) => !/^\.{0,2}$/.test(name) && !name.includes("\0");

/** Returns whether there is any key with this prefix. */
export async function* entriesOf(bucket: Bucket, prefix: string): AsyncGenerator<readonly Entry[], boolean> {
  let found = false;
  let earlier: string[] = [];
  for await (const { marked, files, directories } of pagesOf(bucket, prefix)) {
    found ||= marked || files.length + directories.length > 0;
    // Where both `a` and `a/b` exist, `a` is the file, as it is for stat.
    const taken = new Set([...earlier, ...files.map(({ name }) => name)]);
    const entries = [...files, ...directories.filter(({ name }) => !taken.has(name))].filter(isAddressable);
    if (entries.length > 0) yield entries;
    // Keys come in order, so `a/` can only be still to come if this page ends in a name that begins with `a`.
    const last = [files.at(-1), directories.at(-1)].filter((entry) => entry !== undefined);
    if (last.length > 0) earlier = [...taken].filter((name) => last.some((entry) => entry.name.startsWith(name)));
  }
  return found;
}
