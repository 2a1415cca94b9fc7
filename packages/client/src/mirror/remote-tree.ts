import type { Connection } from "../connection/connection.js";
import { ONCE, type Operation, type Runner } from "../connection/runner.js";
import { ifKnown, isRefusal, PermanentError } from "../errors.js";
import { entriesOf, type Entry } from "../listing/entries.js";
import { fetchByList, fetchListing } from "../listing/fetch.js";
import { factsOf, isDirectory, joinRemote, makeDirectories, renamePath, sizeOf, trySetMode } from "../remote/paths.js";
import { modifiedTime } from "../remote/times.js";
import { temporaryName } from "../temporary-names.js";
import { parentOf, type Item, type Tree } from "./tree.js";

function itemOf({ name, type, size, modified, facts, mode }: Entry): Item {
  const times = facts ? { modified } : { roughTime: modified };
  return { name, type, size, ...times, id: facts?.unique, mode: mode === undefined ? undefined : mode & 0o777 };
}

/** How Hawser lists a name that it may see, but not examine. It could be a file. */
const isBlank = ({ type, mode, modified }: Entry) => type === "other" && !mode && !modified?.getTime();

async function unlessDeclined<T>(work: Promise<T>): Promise<T | undefined> {
  return ifKnown(work).catch((error: unknown) => (isRefusal(error) ? undefined : Promise.reject(error)));
}

/** Whether the server tells anything about this path. */
async function answersFor(connection: Connection, path: string, type: Item["type"]): Promise<boolean> {
  if (await unlessDeclined(factsOf(connection, path))) return true;
  if (type === "directory") return isDirectory(connection, path);
  const answers = await Promise.all([
    unlessDeclined(modifiedTime(connection, path)),
    unlessDeclined(sizeOf(connection, path)),
  ]);
  return answers.some((answer) => answer !== undefined);
}

export function remoteTree(runner: Runner, root: string, signal: AbortSignal): Tree {
  const locate = (path: string) => (path === "" ? root : joinRemote(root, path));
  const run = <T>(operation: Operation<T>) => runner.run(operation, { signal });
  const links = new Map<string, Promise<Set<string>>>();
  let listsFacts = false;

  async function entriesIn(path: string, fetch: typeof fetchListing) {
    const fetching = { directory: locate(path) || undefined, signal, brief: true };
    const listing = await runner.run((connection) => fetch(connection, fetching), { signal, needs: "brief transfer" });
    listsFacts ||= listing.verb === "MLSD";
    return entriesOf(listing, "");
  }

  /** Many servers' MLSD follows links, while their LIST does not. */
  async function findLinks(path: string): Promise<Set<string>> {
    const listed = listsFacts ? await unlessDeclined(entriesIn(path, fetchByList)) : undefined;
    return new Set(listed?.entries.filter(({ type }) => type === "link").map(({ name }) => name));
  }

  function remove(path: string, type: Item["type"]): Promise<void> {
    let tries = 0;
    return run(async (connection) => {
      const isRepeat = tries++ > 0;
      try {
        await connection.control.ask(`${type === "directory" ? "RMD" : "DELE"} ${locate(path)}`);
      } catch (error) {
        // The first may have worked, and only its reply was lost.
        const isGone =
          isRepeat && error instanceof PermanentError && !(await answersFor(connection, locate(path), type));
        if (!isGone) throw error;
      }
    });
  }

  return {
    locate,
    isDirectory: (path) => run((connection) => isDirectory(connection, locate(path) || ".")),
    async list(path) {
      const { entries, unreadable } = await entriesIn(path, fetchListing);
      const blanks = entries.filter(isBlank).map(({ raw }) => raw);
      return { items: entries.filter((entry) => !isBlank(entry)).map(itemOf), unreadable: [...unreadable, ...blanks] };
    },
    linksIn(path) {
      const found = links.get(path) ?? findLinks(path);
      links.set(path, found);
      return found;
    },
    hides: (path, type) =>
      run(async (connection) => {
        if (!(await answersFor(connection, locate(path), type))) return false;
        // A server that answers for any name tells nothing.
        return !(await answersFor(connection, locate(joinRemote(parentOf(path), temporaryName("upload"))), type));
      }),
    timeOf: async (path, item) => item.modified ?? run((connection) => ifKnown(modifiedTime(connection, locate(path)))),
    mkdir: (path, mode) =>
      run(async (connection) => {
        await makeDirectories(connection, locate(path));
        if (mode !== undefined) await trySetMode(connection, locate(path), mode);
      }),
    chmod: (path, mode) => run((connection) => trySetMode(connection, locate(path), mode)),
    rename: (from, to) => runner.run((open) => renamePath(open, locate(from), locate(to)), { ...ONCE, signal }),
    remove,
  };
}
