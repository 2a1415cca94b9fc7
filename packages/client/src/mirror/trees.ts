// The two ends of a mirror, in one shape.
import { lstat, mkdir, readdir, rm, stat } from "node:fs/promises";
import { join } from "node:path";
import { decodeUtf8, encodeUtf8 } from "@hawser/protocol";
import type { Session } from "../connection/session.js";
import { unlessRefused } from "../errors.js";
import { list, removeTree } from "../listing.js";
import { isDirectory, joinRemote, makeDirectories, modifiedTime } from "../paths.js";
import { isPartName } from "../transfer/sinks.js";

export interface Item {
  readonly name: string;
  readonly type: "file" | "directory" | "link" | "other";
  readonly size?: number;
  /** Only if it is right to the second. */
  readonly modified?: Date;
  readonly id?: string;
}

/** Paths are relative to the root, separated by `/`; the root itself is `""`. */
export interface Tree {
  locate(path: string): string;
  exists(session: Session): Promise<boolean>;
  list(session: Session, path: string, onUnreadable: (line: string) => void): Promise<Item[]>;
  modified(session: Session, path: string, item: Item): Promise<Date | undefined>;
  mkdir(session: Session, path: string): Promise<unknown>;
  remove(session: Session, path: string): Promise<void>;
}

/** A source's links to files are followed. A target's never are, so that nothing is written outside it. */
export function localTree(root: string, role: "source" | "target"): Tree {
  function locate(path: string): string {
    if (process.platform === "win32" && /[\\:]|[. ](\/|$)/.test(path))
      throw new Error("Windows cannot store this name.");
    return join(root, path);
  }
  const onDisk = (path: string) => encodeUtf8(locate(path));

  async function describe(directory: string, name: string): Promise<Item> {
    const place = onDisk(joinRemote(directory, name));
    const own = await lstat(place);
    const followed = own.isSymbolicLink() && role === "source" ? await stat(place).catch(() => own) : own;
    const type = followed.isFile() ? "file" : own.isDirectory() ? "directory" : own.isSymbolicLink() ? "link" : "other";
    return { name, type, size: followed.size, modified: followed.mtime };
  }

  return {
    locate,
    exists: async () => (await stat(onDisk("")).catch(() => undefined)) !== undefined,
    async list(_session, path) {
      const names = (await readdir(onDisk(path), "buffer")).map(decodeUtf8).filter((name) => !isPartName(name));
      return Promise.all(names.map((name) => describe(path, name)));
    },
    modified: async (_session, _path, item) => item.modified,
    mkdir: (_session, path) => mkdir(onDisk(path), { recursive: true }),
    remove: (_session, path) => rm(onDisk(path), { recursive: true }),
  };
}

export function remoteTree(root: string, signal: AbortSignal | undefined): Tree {
  const locate = (path: string) => (path === "" ? root : joinRemote(root, path));
  return {
    locate,
    exists: (session) => session.run((connection) => isDirectory(connection, root || "."), { signal }),
    async list(session, path, onUnreadable) {
      const items: Item[] = [];
      for await (const { name, type, size, modified, facts } of list(session, locate(path), { onUnreadable, signal })) {
        items.push({ name, type, size, modified: facts && modified, id: facts?.unique });
      }
      return items;
    },
    modified: async (session, path, item) =>
      item.modified ?? unlessRefused(session.run((connection) => modifiedTime(connection, locate(path)), { signal })),
    mkdir: (session, path) => session.run((connection) => makeDirectories(connection, locate(path)), { signal }),
    remove: (session, path) => session.run((connection) => removeTree(connection, locate(path), signal), { signal }),
  };
}
