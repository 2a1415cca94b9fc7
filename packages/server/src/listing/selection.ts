// What LIST, NLST and STAT are asked for: `ls` options, then a directory, a file or a pattern.
import { joinPath, splitPath, StorageError, type Entry } from "@hawser/fs";
import { escapeName, unescapeName } from "@hawser/protocol";
import type { Located } from "../command.js";
import type { Context } from "../session/context.js";
import { exists, pathFor } from "../session/gate.js";
import type { Session } from "../session/session.js";
import { readDirectory } from "./directory.js";
import { compilePattern, isPattern } from "./pattern.js";

// Always options: a file called "-la" must not change what every client sees of its directory.
const USUAL_OPTIONS = /^(-[aAlL]{1,3}( +|$))+/;
const ANY_OPTIONS = /^(-[A-Za-z0-9-]+( +|$))+/;

export interface Selection {
  readonly batches: AsyncIterable<readonly Entry[]> | Iterable<readonly Entry[]>;
  /** The directory as the client spelled it. Before a name it makes a path that RETR takes (RFC 1123, 4.1.2.7). */
  readonly prefix: string;
  readonly isFile?: boolean;
}

export const isRecursive = (options: string) =>
  options.split(" ").some((word) => (word.startsWith("--") ? word === "--recursive" : word.includes("R")));

/** Closes the directory, however much of it was read. */
export async function closeBatches(batches: Selection["batches"]): Promise<void> {
  if (Symbol.asyncIterator in batches) await batches[Symbol.asyncIterator]().return?.();
}

/** A pattern's directory is what gets authorised. The argument that comes back is the text without its options. */
export async function locateListing(text: string, session: Session): Promise<Located> {
  let wanted = text.replace(USUAL_OPTIONS, "");
  if (ANY_OPTIONS.test(wanted) && !(await exists(session, wanted))) wanted = wanted.replace(ANY_OPTIONS, "");
  const nameStart = wanted.lastIndexOf("/") + 1;
  const matches = isPattern(wanted.slice(nameStart)) && !(await exists(session, wanted));
  const options = text.slice(0, text.length - wanted.length);
  return { spelling: matches ? wanted.slice(0, nameStart) : wanted, argument: wanted, options };
}

/** Reads up to the first entry now, so that a refusal comes before the 150 rather than after it. */
export async function primed(batches: AsyncIterable<readonly Entry[]>) {
  const iterator = batches[Symbol.asyncIterator]();
  let first: IteratorResult<readonly Entry[]> | undefined;
  do first = await iterator.next();
  while (!first.done && first.value.length === 0);
  const all: AsyncIterableIterator<readonly Entry[]> = {
    [Symbol.asyncIterator]: () => all,
    async next() {
      const result = first ?? iterator.next();
      first = undefined;
      return result;
    },
    return: async () => (await iterator.return?.()) ?? { done: true, value: undefined },
  };
  return { batches: all, empty: first.done === true };
}

async function* matching(batches: AsyncIterable<readonly Entry[]>, matches: (name: string) => boolean) {
  for await (const batch of batches) yield batch.filter(({ name }) => matches(name));
}

export async function select(context: Context): Promise<Selection> {
  const { session, storage, path, argument } = context;
  const nameStart = argument.lastIndexOf("/") + 1;
  const prefix = argument.slice(0, nameStart);
  // The gate has authorised the parent of what was asked for only if that is a pattern.
  if (path !== pathFor(session, argument)) {
    const pattern = compilePattern(unescapeName(argument.slice(nameStart), session.state.codec));
    const { batches, empty } = await primed(matching(readDirectory(context, path), pattern));
    if (empty) throw new StorageError("not-found", { text: "No such file or directory." });
    return { batches, prefix };
  }
  const info = argument === "" ? undefined : await storage.stat(path);
  if (info && info.type !== "directory") {
    const { parent, name } = splitPath(path);
    // In a spelling such as "a.txt/", the last name is not the file's.
    const endsInName = !/^\.{0,2}$/.test(argument.slice(nameStart));
    const directory = endsInName ? prefix : escapeName(joinPath(parent, ""), session.state.codec);
    return { batches: [[{ ...info, name }]], prefix: directory, isFile: true };
  }
  const { batches } = await primed(readDirectory(context, path));
  // For "." the names stay bare, as on vsftpd.
  return { batches, prefix: argument === "" || argument === "." ? "" : argument.replace(/\/?$/, "/") };
}
