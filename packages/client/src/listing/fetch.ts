// Getting one directory's lines, and knowing that they are all of them.
import { BOUNDS, LINE_TOO_LONG, LineFramer, type Reply } from "@hawser/protocol";
import type { Connection } from "../connection/connection.js";
import { FtpError, isRefusal, isUnknownCommand, MalformedReplyError, unlessRefused } from "../errors.js";
import { factsOf } from "../remote/paths.js";
import { exchange } from "../transfer/exchange.js";

// A 226 may own up to a failure: "Output truncated to 10000 matches", "Transfer done (but failed to open directory)".
const ADMITS_FAILURE = /truncat|failed to|could(n't| not)|can(not|'t)|unable to|denied|incomplete|too many/i;
// IBM's servers, among others, refuse to list an empty directory.
const SAYS_EMPTY = /no (files?|data ?sets|members|entries|match)|no such file|not found|is empty|empty (dir|folder)/i;
const SAYS_DENIED = /denied|permission|privilege/i;

export interface Listing {
  readonly verb: "MLSD" | "LIST";
  readonly lines: readonly string[];
}

export interface Fetching {
  readonly directory?: string;
  readonly signal?: AbortSignal;
  /** The caller can ask again, so other transfers may overlap with this one. */
  readonly brief?: boolean;
  /** List a directory that may not be entered. Its listing may then be empty for that reason, so nothing is deleted by it. */
  readonly fromOutside?: boolean;
}

/** Read whole, so that the connection is free while the caller works through it. */
export async function fetchLines(connection: Connection, command: string, fetching: Fetching = {}) {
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
  const reply = await exchange(connection, {
    ...fetching,
    command,
    // RFC 959 wants listings in ASCII, and mainframes send EBCDIC otherwise.
    ascii: !command.startsWith("MLSD"),
    mayBeEmpty: true,
    async move(link) {
      for (let chunk = await link.read(); chunk; chunk = await link.read()) take(Buffer.from(chunk));
      take(Buffer.from("\n"));
    },
  });
  return { lines, reply };
}

/** Some servers repeat the directory's name, which may hold any word. */
const ownWords = ({ text }: Reply) => text.replace(/"[^"\n]*"|(?<=^|\s)\/\S*/g, "");

export function checkWhole(command: string, reply: Reply): void {
  if (!ADMITS_FAILURE.test(ownWords(reply))) return;
  const message = `${command}: the listing is not whole: ${reply.code} ${reply.text.replaceAll("\n", " ")}`;
  throw new FtpError(message, { command, reply, code: "ERR_LISTING_INCOMPLETE" });
}

const isRefusalOf = (command: string, error: unknown): error is FtpError =>
  isRefusal(error) && error.command === command;

/** For a command without a path, in a directory that could be entered. */
async function wholeLines(connection: Connection, command: string, fetching: Fetching): Promise<string[]> {
  try {
    const { lines, reply } = await fetchLines(connection, command, fetching);
    checkWhole(command, reply);
    return lines;
  } catch (error) {
    const words = isRefusalOf(command, error) && !isUnknownCommand(error) && error.reply ? ownWords(error.reply) : "";
    if (SAYS_EMPTY.test(words) && !SAYS_DENIED.test(words)) return [];
    throw error;
  }
}

export async function fetchByList(connection: Connection, fetching: Fetching): Promise<Listing> {
  const { knowledge } = connection;
  const lines = (command: string) => wholeLines(connection, command, fetching);
  if (knowledge.failed.has("LIST -a")) return { verb: "LIST", lines: await lines("LIST") };
  const all = await lines("LIST -a").catch((error: unknown) => {
    if (knowledge.listsAll || !isRefusalOf("LIST -a", error)) throw error;
  });
  if (all?.length) knowledge.listsAll = true;
  if (all?.some((line) => line.endsWith(" ."))) knowledge.listsItself = true;
  // That is all that ProFTPD shows of a directory that it may not read.
  if (all?.length === 0 && knowledge.listsItself) {
    const message = 'LIST -a: the listing lacks even ".", so the server could not read the directory.';
    throw new FtpError(message, { command: "LIST -a", code: "ERR_LISTING_INCOMPLETE" });
  }
  if (all && knowledge.listsAll) return { verb: "LIST", lines: all };
  // Some servers take "-a" for a name and find nothing. A mirror that believed them would delete everything.
  const plain = await lines("LIST");
  if (!all || plain.length > 0) knowledge.failed.add("LIST -a");
  return { verb: "LIST", lines: plain };
}

/** From within the directory: as an argument, its name could be taken for options or a pattern, or be ignored. */
export async function fetchListing(connection: Connection, fetching: Fetching): Promise<Listing> {
  const { features, failed } = connection.knowledge;
  const { directory } = fetching;
  if (failed.has("MLSD") || !(features.has("MLST") || features.has("MLSD"))) return fetchByList(connection, fetching);
  try {
    return { verb: "MLSD", lines: await wholeLines(connection, "MLSD", fetching) };
  } catch (error) {
    if (isRefusalOf("MLSD", error) && isUnknownCommand(error)) {
      failed.add("MLSD");
      return fetchByList(connection, fetching);
    }
    if (!fetching.fromOutside || directory === undefined || !isRefusalOf(`CWD ${directory}`, error)) throw error;
    if ((await unlessRefused(factsOf(connection, directory)))?.type !== "directory") throw error;
    const { lines, reply } = await fetchLines(connection, `MLSD ${directory}`, { ...fetching, directory: undefined });
    checkWhole(`MLSD ${directory}`, reply);
    return { verb: "MLSD", lines };
  }
}
