import { posix } from "node:path";
import { BOUNDS, LINE_TOO_LONG, LineFramer, parseFactsLine, parseListLine, type ListedFile } from "@hawser/protocol";
import type { Connection } from "./connection/connection.js";
import type { Session } from "./connection/session.js";
import {
  errorFor,
  FtpError,
  isUnknownCommand,
  ListingError,
  malformed,
  MalformedReplyError,
  PermanentError,
  unlessRefused,
} from "./errors.js";
import { isDirectory, joinRemote } from "./paths.js";
import { exchange } from "./transfer/exchange.js";

export interface Entry extends ListedFile {
  /** The path that was listed, joined with the name. */
  readonly path: string;
  /** The line as the server sent it. */
  readonly raw: string;
}

export interface ListOptions {
  readonly recursive?: boolean;
  /** Tried on each line before the built-in parsers. */
  readonly parseLine?: (line: string) => ListedFile | undefined;
  /** Gets each line that cannot be used. Without it, a `ListingError` follows the last entry. */
  readonly onUnreadable?: (line: string) => void;
  readonly signal?: AbortSignal;
}

interface Listing {
  readonly command: string;
  readonly lines: readonly string[];
}

export const withPath = (verb: string, path: string) => (path === "" ? verb : `${verb} ${path}`);

/** Read whole, so that the connection is free while the caller works through it. */
export async function fetchLines(connection: Connection, command: string, signal?: AbortSignal): Promise<string[]> {
  const framer = new LineFramer(BOUNDS.lineLength);
  const lines: string[] = [];
  let size = 0;
  function take(bytes: Buffer): void {
    framer.push(bytes);
    for (let line = framer.next(); line !== undefined; line = framer.next()) {
      if (line === LINE_TOO_LONG) throw new MalformedReplyError("A line of the listing is too long.", { command });
      // A line costs memory beyond its bytes.
      size += line.length + 32;
      if (size > BOUNDS.listingSize) throw new MalformedReplyError("The listing is too long.", { command });
      if (line.length > 0) lines.push(connection.settings.codec.decode(line));
    }
  }
  await exchange(connection, {
    command,
    // RFC 959 wants listings in ASCII, and mainframes send EBCDIC otherwise.
    ascii: !command.startsWith("MLSD"),
    signal,
    mayBeEmpty: true,
    async move(link) {
      for (let chunk = await link.read(); chunk; chunk = await link.read()) take(Buffer.from(chunk));
      take(Buffer.from("\n"));
    },
  });
  return lines;
}

async function listHere(connection: Connection, signal: AbortSignal | undefined): Promise<Listing> {
  const { failed } = connection.knowledge;
  const all = failed.has("LIST -a") ? undefined : await unlessRefused(fetchLines(connection, "LIST -a", signal));
  if (all?.length) return { command: "LIST", lines: all };
  // Some servers take "-a" for a name and find nothing. A mirror that believed them would delete everything.
  const plain = fetchLines(connection, "LIST", signal);
  const lines = all ? ((await unlessRefused(plain)) ?? all) : await plain;
  if (!all || lines.length > 0) failed.add("LIST -a");
  return { command: "LIST", lines };
}

async function fetchListing(connection: Connection, path: string, signal?: AbortSignal): Promise<Listing> {
  const { features, failed } = connection.knowledge;
  if (!failed.has("MLSD") && (features.has("MLST") || features.has("MLSD"))) {
    try {
      return { command: "MLSD", lines: await fetchLines(connection, withPath("MLSD", path), signal) };
    } catch (error) {
      if (!isUnknownCommand(error)) throw error;
      failed.add("MLSD");
    }
  }
  // From within the directory: as LIST's argument, its name could be taken for options or a pattern.
  return path === "" ? listHere(connection, signal) : connection.visit(path, () => listHere(connection, signal));
}

function* entriesOf({ command, lines }: Listing, directory: string, options: ListOptions, unreadable: string[]) {
  const parse = command === "MLSD" ? parseFactsLine : parseListLine;
  for (const raw of lines) {
    const file = options.parseLine?.(raw) ?? parse(raw);
    const isSelfOrParent = file && (/^\.\.?$/.test(file.name) || /^[cp]dir$/i.test(file.facts?.type ?? ""));
    if (isSelfOrParent || (!file && /^total \d\S*$/i.test(raw))) continue;
    if (file && /^[^/\0\r\n]+$/.test(file.name)) yield { ...file, path: joinRemote(directory, file.name), raw };
    else if (options.onUnreadable) options.onUnreadable(raw);
    else unreadable.push(raw);
  }
}

/** The entries of one directory, for a caller that takes them all at once. */
export async function listOne(session: Session, path: string, options: ListOptions, unreadable: string[] = []) {
  const { signal } = options;
  const listing = await session.run((connection) => fetchListing(connection, path, signal), { signal });
  return entriesOf(listing, path, options, unreadable);
}

export async function* list(session: Session, root: string, options: ListOptions): AsyncGenerator<Entry> {
  const { recursive } = options;
  const unreadable: string[] = [];
  async function* walk(path: string, ancestors: readonly (string | undefined)[]): AsyncGenerator<Entry> {
    if (ancestors.length > BOUNDS.treeDepth)
      throw new FtpError(`${root} is more than ${BOUNDS.treeDepth} directories deep.`);
    for (const entry of await listOne(session, path, options, unreadable)) {
      yield entry;
      const id = entry.facts?.unique;
      // MLSD shows a link to a directory as a directory, and it may lead back up.
      const isLoop = id !== undefined && ancestors.includes(id);
      if (recursive && entry.type === "directory" && !isLoop) yield* walk(entry.path, [...ancestors, id]);
    }
  }
  yield* walk(root, []);
  if (unreadable.length > 0) throw new ListingError(unreadable, { command: withPath("LIST", root) });
}

export async function stat(connection: Connection, path: string): Promise<Entry> {
  const { control, knowledge } = connection;
  const name = posix.basename(path);
  if (knowledge.features.has("MLST") && !knowledge.failed.has("MLST")) {
    try {
      const reply = await control.ask(withPath("MLST", path));
      const raw = reply.text.split("\n")[1]?.trimStart() ?? "";
      const file = parseFactsLine(raw);
      if (!file) throw malformed(withPath("MLST", path), reply);
      return { ...file, name, path, raw };
    } catch (error) {
      if (!isUnknownCommand(error)) throw error;
      knowledge.failed.add("MLST");
    }
  }
  if (!/^\.{0,2}$/.test(name)) {
    const parent = posix.dirname(path);
    for (const entry of entriesOf(await fetchListing(connection, parent === "." ? "" : parent), "", {}, [])) {
      if (entry.name === name) return { ...entry, path };
    }
  }
  if (await isDirectory(connection, path || ".")) return { name, path, type: "directory", raw: "" };
  throw errorFor(withPath("LIST", path), { code: 550, text: "Not in its directory's listing." });
}

/** DELE comes first, so that a link to a directory is removed rather than followed. */
export async function removeTree(connection: Connection, path: string, signal?: AbortSignal, depth = 0): Promise<void> {
  // A variable that was never set must not empty the working directory.
  if (path === "") throw new TypeError("Name what is to be removed.");
  signal?.throwIfAborted();
  try {
    return void (await connection.control.ask(`DELE ${path}`));
  } catch (error) {
    if (!(error instanceof PermanentError) || !(await isDirectory(connection, path))) throw error;
  }
  if (depth > BOUNDS.treeDepth) throw new FtpError(`${path} is more than ${BOUNDS.treeDepth} directories deep.`);
  const unreadable: string[] = [];
  const entries = [...entriesOf(await fetchListing(connection, path, signal), path, {}, unreadable)];
  if (unreadable.length > 0) throw new ListingError(unreadable, { command: `LIST ${path}` });
  for (const entry of entries) {
    signal?.throwIfAborted();
    if (entry.type === "directory") await removeTree(connection, entry.path, signal, depth + 1);
    else await connection.control.ask(`DELE ${entry.path}`);
  }
  await connection.control.ask(`RMD ${path}`);
}
