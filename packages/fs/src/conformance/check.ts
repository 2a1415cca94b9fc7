import assert from "node:assert/strict";
import { StorageError, toStorageError, type StorageErrorKind } from "../storage-error.js";
import type { Entry, ReadableStorage, Storage, WriteOptions } from "../storage.js";

export const ABILITIES = [
  "append",
  "writeAtOffset",
  "writeInPlace",
  "atomicUploads",
  "keepParts",
  "renameDirectories",
  "rawNames",
  "chmod",
  "setModified",
  "usage",
  "freeSpace",
] as const;

/** What a storage may lack and still conform. */
export type Ability = (typeof ABILITIES)[number];

export const EXTRAS = ["takeOver", "unconfirmedUploads"] as const;

/** What is checked only for a storage that claims it. */
export type Extra = (typeof EXTRAS)[number];

export interface Rule {
  readonly name: string;
  readonly needs?: Ability | Extra;
  /** The rule holds only for a storage that declares this missing. */
  readonly without?: Ability;
  check(storage: Storage): Promise<void>;
}

export async function put(storage: Storage, path: string, content: string | Uint8Array, options?: WriteOptions) {
  const upload = await begin(storage, path, content, options);
  await upload.commit();
}

/** An upload that has taken `content` and is still open. */
export async function begin(storage: Storage, path: string, content: string | Uint8Array, options?: WriteOptions) {
  const upload = await storage.write(path, options);
  try {
    if (content.length > 0) await upload.write(Buffer.from(content));
  } catch (error) {
    await upload.abort({ resumable: false });
    throw error;
  }
  return upload;
}

export async function bytesOf(storage: ReadableStorage, path: string, offset = 0): Promise<Buffer> {
  const download = await storage.read(path, { offset });
  try {
    const chunks: Uint8Array[] = [];
    for await (const chunk of download.chunks) chunks.push(chunk);
    const bytes = Buffer.concat(chunks);
    if (download.size !== undefined) assert.equal(download.size, bytes.length, "size must count the bytes that follow");
    return bytes;
  } finally {
    await download.close?.();
  }
}

export async function holds(storage: Storage, path: string, content: string): Promise<void> {
  assert.equal((await bytesOf(storage, path)).toString(), content);
}

export async function entriesOf(storage: ReadableStorage, path: string): Promise<Entry[]> {
  const entries: Entry[] = [];
  for await (const batch of storage.list(path)) entries.push(...batch);
  return entries.sort((a, b) => (a.name < b.name ? -1 : 1));
}

export async function lists(storage: Storage, path: string, names: readonly string[]): Promise<void> {
  const found = (await entriesOf(storage, path)).map(({ name }) => name);
  assert.deepEqual(found, names.toSorted());
}

export async function refuses(work: () => unknown, ...kinds: StorageErrorKind[]): Promise<void> {
  const wanted = `Expected a StorageError of kind ${kinds.join(" or ")}`;
  try {
    await work();
  } catch (error) {
    if (kinds.includes(toStorageError(error).kind)) return;
    assert.fail(`${wanted}, but got ${error instanceof StorageError ? `the kind ${error.kind}` : String(error)}`);
  }
  assert.fail(`${wanted}, but the call succeeded`);
}
