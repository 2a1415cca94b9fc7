import type { Stats } from "node:fs";
import { chmod, lstat, mkdir, readdir, rename, rmdir, stat, unlink } from "node:fs/promises";
import { join } from "node:path";
import { decodeUtf8 } from "@hawser/protocol";
import { ignore } from "../connection/waiting.js";
import { systemCodeOf } from "../errors.js";
import { localPath } from "../local-path.js";
import { joinRemote } from "../remote/paths.js";
import type { Item, Tree } from "./tree.js";

const HAS_MODES = process.platform !== "win32";

function typeOf(status: Stats): Item["type"] {
  if (status.isFile()) return "file";
  if (status.isDirectory()) return "directory";
  return status.isSymbolicLink() ? "link" : "other";
}

function itemOf(name: string, status: Stats): Item {
  const mode = HAS_MODES ? status.mode & 0o777 : undefined;
  return { name, type: typeOf(status), size: status.size, modified: status.mtime, mode };
}

function unlessGone(error: unknown): undefined {
  if (systemCodeOf(error) !== "ENOENT") throw error;
}

/** A source's links to files are followed. A target's never are, so that nothing is written outside it. */
export function localTree(root: string, role: "source" | "target"): Tree {
  function locate(path: string): string {
    if (process.platform === "win32" && /[\\:]|[. ](\/|$)/.test(path))
      throw new Error("Windows cannot store this name.");
    return join(root, path);
  }
  const onDisk = (path: string) => localPath(locate(path));

  async function describe(directory: string, name: string): Promise<Item | undefined> {
    const path = onDisk(joinRemote(directory, name));
    const own = await lstat(path).catch(unlessGone);
    const followed = role === "source" && own?.isSymbolicLink() ? await stat(path).catch(ignore) : undefined;
    return own && itemOf(name, followed?.isFile() ? followed : own);
  }

  return {
    locate,
    async isDirectory(path) {
      const status = await (path === "" ? stat : lstat)(onDisk(path)).catch(unlessGone);
      return status?.isDirectory() ?? false;
    },
    async list(path) {
      const names = (await readdir(onDisk(path), "buffer")).map(decodeUtf8);
      const items = await Promise.all(names.map((name) => describe(path, name)));
      return { items: items.filter((item) => item !== undefined), unreadable: [] };
    },
    linksIn: async () => new Set(),
    hides: async (path) => (await lstat(onDisk(path)).catch(unlessGone)) !== undefined,
    timeOf: async (_path, item) => item.modified,
    async mkdir(path, mode) {
      await mkdir(onDisk(path), { recursive: true, mode });
      if (mode !== undefined) await chmod(onDisk(path), mode).catch(ignore);
    },
    async chmod(path, mode) {
      await chmod(onDisk(path), mode).catch(ignore);
      // FAT and many network mounts accept any mode, and keep none.
      return ((await stat(onDisk(path))).mode & 0o777) === mode;
    },
    rename: (from, to) => rename(onDisk(from), onDisk(to)),
    remove: (path, type) => (type === "directory" ? rmdir : unlink)(onDisk(path)).catch(unlessGone),
  };
}
