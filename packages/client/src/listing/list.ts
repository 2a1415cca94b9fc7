// What the client does with listings: walking, describing one path, and removing a tree.
import { posix } from "node:path";
import { BOUNDS, type ListedFile } from "@hawser/protocol";
import type { Connection } from "../connection/connection.js";
import type { Runner } from "../connection/runner.js";
import { errorFor, FtpError, ListingError, PermanentError } from "../errors.js";
import { factsOf, isDirectory, withPath } from "../remote/paths.js";
import { entriesOf, type Entry } from "./entries.js";
import { fetchListing } from "./fetch.js";

export interface ListOptions {
  readonly recursive?: boolean;
  /** Tried on each line before the built-in parsers. */
  readonly parseLine?: (line: string) => ListedFile | undefined;
  /** Gets each line that cannot be used. Without it, a `ListingError` follows the last entry. */
  readonly onUnreadable?: (line: string) => void;
  readonly signal?: AbortSignal;
}

export function checkDepth(depth: number, path: string): void {
  if (depth > BOUNDS.treeDepth) throw new FtpError(`${path} is more than ${BOUNDS.treeDepth} directories deep.`);
}

export async function* list(runner: Runner, root: string, options: ListOptions): AsyncGenerator<Entry> {
  const { recursive, signal, parseLine } = options;
  const unread: string[] = [];
  const { onUnreadable = (line) => void unread.push(line) } = options;
  async function* walk(path: string, ancestors: readonly (string | undefined)[]): AsyncGenerator<Entry> {
    checkDepth(ancestors.length, root);
    const fetching = { directory: path || undefined, signal, fromOutside: true };
    const listing = await runner.run((connection) => fetchListing(connection, fetching), { signal });
    const { entries, unreadable } = entriesOf(listing, path, parseLine);
    for (const line of unreadable) onUnreadable(line);
    for (const entry of entries) {
      yield entry;
      const id = entry.facts?.unique;
      // MLSD may show a link to a directory as a directory, and it may lead back up.
      const isLoop = id !== undefined && ancestors.includes(id);
      if (recursive && entry.type === "directory" && !isLoop) yield* walk(entry.path, [...ancestors, id]);
    }
  }
  yield* walk(root, []);
  if (unread.length > 0) throw new ListingError(unread, { command: withPath("LIST", root) });
}

export async function stat(connection: Connection, path: string): Promise<Entry> {
  const name = posix.basename(path);
  const facts = await factsOf(connection, path);
  if (facts) return { ...facts, name, path };
  if (!/^\.{0,2}$/.test(name)) {
    const parent = posix.dirname(path);
    const listing = await fetchListing(connection, { directory: parent === "." ? undefined : parent });
    const entry = entriesOf(listing, "").entries.find((one) => one.name === name);
    if (entry) return { ...entry, path };
  }
  if (await isDirectory(connection, path || ".")) return { name, path, type: "directory", raw: "" };
  throw errorFor(withPath("LIST", path), { code: 550, text: "Not in its directory's listing." });
}

/** DELE comes first, so that a link to a directory is removed rather than followed. */
export async function removeTree(connection: Connection, path: string, depth = 0): Promise<void> {
  // A variable that was never set must not empty the working directory.
  if (path === "") throw new TypeError("Name what is to be removed.");
  try {
    return void (await connection.control.ask(`DELE ${path}`));
  } catch (error) {
    if (!(error instanceof PermanentError) || !(await isDirectory(connection, path))) throw error;
  }
  checkDepth(depth, path);
  const { entries, unreadable } = entriesOf(await fetchListing(connection, { directory: path }), path);
  if (unreadable.length > 0) throw new ListingError(unreadable, { command: `LIST ${path}` });
  for (const entry of entries) {
    if (entry.type === "directory") await removeTree(connection, entry.path, depth + 1);
    else await connection.control.ask(`DELE ${entry.path}`);
  }
  await connection.control.ask(`RMD ${path}`);
}
