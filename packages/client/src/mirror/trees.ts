// The two ends of a mirror, in one shape.
import type { Stats } from "node:fs";
import { mkdir, readdir, rm, stat } from "node:fs/promises";
import { join } from "node:path";
import { decodeUtf8, encodeUtf8, type ListedFile } from "@hawser/protocol";
import type { Session } from "../connection/session.js";
import { unlessRefused } from "../errors.js";
import { listOne, removeTree } from "../listing.js";
import { isDirectory, joinRemote, makeDirectories, modifiedTime } from "../paths.js";
import { isPartName } from "../transfer/sinks.js";
import type { Disk } from "./disk.js";

export interface Item {
  readonly name: string;
  readonly type: "file" | "directory" | "link" | "other";
  readonly size?: number;
  /** Only if it is right to the second. */
  readonly modified?: Date;
  readonly id?: string;
  readonly mode?: number;
}

/** Paths are relative to the root, separated by `/`; the root itself is `""`. */
export interface Tree {
  locate(path: string): string;
  exists(session: Session): Promise<boolean>;
  list(session: Session, path: string, onUnreadable: (line: string) => void): Promise<Item[]>;
  modified(session: Session, path: string, item: Pick<Item, "modified">): Promise<Date | undefined>;
  mkdir(session: Session, path: string): Promise<unknown>;
  remove(session: Session, path: string): Promise<void>;
}

function itemOf(name: string, status: Stats): Item {
  const type = status.isFile()
    ? "file"
    : status.isDirectory()
      ? "directory"
      : status.isSymbolicLink()
        ? "link"
        : "other";
  return { name, type, size: status.size, modified: status.mtime, mode: status.mode };
}

async function namesIn(directory: Buffer): Promise<string[]> {
  const names = await readdir(directory);
  // Bytes that are not UTF-8 survive only in buffers, which are slow to make.
  return names.some((name) => name.includes("\ufffd")) ? (await readdir(directory, "buffer")).map(decodeUtf8) : names;
}

/** A source's links to files are followed. A target's never are, so that nothing is written outside it. */
export function localTree(root: string, role: "source" | "target", disk: Disk): Tree {
  // Joined once, since a path below it has nothing to normalise.
  const prefix = join(root, "_").slice(0, -1);
  function locate(path: string): string {
    if (process.platform !== "win32") return path === "" ? join(root) : prefix + path;
    if (/[\\:]|[. ](\/|$)/.test(path)) throw new Error("Windows cannot store this name.");
    return join(root, path);
  }
  const onDisk = (path: string) => encodeUtf8(locate(path));

  async function follow(directory: string, link: Item): Promise<Item> {
    const status = await stat(onDisk(joinRemote(directory, link.name))).catch(() => undefined);
    return status?.isFile() ? itemOf(link.name, status) : link;
  }

  return {
    locate,
    exists: async () => (await stat(onDisk("")).catch(() => undefined)) !== undefined,
    async list(_session, path) {
      const names = (await namesIn(onDisk(path))).filter((name) => !isPartName(name));
      const statuses = await disk.survey(names.map((name) => locate(joinRemote(path, name))));
      const items = statuses.map((status, at) => itemOf(names[at] ?? "", status));
      if (role === "target" || !items.some(({ type }) => type === "link")) return items;
      return Promise.all(items.map(async (item) => (item.type === "link" ? follow(path, item) : item)));
    },
    modified: async (_session, _path, item) => item.modified,
    mkdir: (_session, path) => mkdir(onDisk(path), { recursive: true }),
    remove: (_session, path) => rm(onDisk(path), { recursive: true }),
  };
}

const USUAL_FILE_LINE = /^-[-rwx]{9} +\d+ \S+ +\S+ +(\d{1,15}) [A-Z][a-z]{2} [ \d]\d (?:\d\d:\d\d| \d{4}) (.+)$/;

/** Most of the general parser's time goes to LIST's dates, which are too coarse for a mirror. */
function parseUsualFileLine(line: string): ListedFile | undefined {
  const match = USUAL_FILE_LINE.exec(line);
  return match?.[2] ? { name: match[2], type: "file", size: Number(match[1]) } : undefined;
}

export function remoteTree(root: string, signal: AbortSignal | undefined): Tree {
  const locate = (path: string) => (path === "" ? root : joinRemote(root, path));
  return {
    locate,
    exists: (session) => session.run((connection) => isDirectory(connection, root || "."), { signal }),
    async list(session, path, onUnreadable) {
      const items: Item[] = [];
      const entries = await listOne(session, locate(path), { onUnreadable, signal, parseLine: parseUsualFileLine });
      for (const { name, type, size, modified, facts } of entries) {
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
