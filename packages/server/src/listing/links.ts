// A storage's `stat` follows links. Only the listing of its directory describes a link itself.
import { splitPath, type Entry, type Storage } from "@hawser/fs";
import { isServerFault } from "../replies.js";

/** The link at `path`, if there is one. It reads the directory, so ask only where a link is likely. */
export async function findLink(storage: Storage, path: string): Promise<Entry | undefined> {
  if (!storage.realPath) return undefined;
  const { parent, name } = splitPath(path);
  try {
    for await (const batch of storage.list(parent)) {
      const entry = batch.find((each) => each.name === name);
      if (entry) return entry.link === undefined ? undefined : entry;
    }
  } catch (error) {
    if (isServerFault(error)) throw error;
  }
  return undefined;
}
