import { permissionsAt } from "@hawser/auth";
import { joinPath, type Entry, type FileInfo } from "@hawser/fs";
import { escapeName, formatFacts, unescapeName, unixLineFormatter, type TextCodec } from "@hawser/protocol";
import type { Context } from "../session/context.js";

export type LineFormat = (entry: Entry) => string;

/** How LIST or NLST shows a directory. `prefix` is that of its selection. */
export interface Layout {
  format(prefix: string): LineFormat;
  /** The lines before a directory's entries, under `-R`. */
  heading(prefix: string, isFirst: boolean): string[];
}

// Our letters, and those of RFC 3659's `perm` fact that they grant.
const FILE_RIGHTS = { r: "r", a: "a", d: "d", f: "f", w: "w" };
const DIRECTORY_RIGHTS = { e: "e", l: "l", d: "dp", f: "f", m: "m", w: "c" };
const OTHER_RIGHTS = { d: "d", f: "f" };
const RIGHTS = { file: FILE_RIGHTS, directory: DIRECTORY_RIGHTS, other: OTHER_RIGHTS };

function permFact(letters: string, type: FileInfo["type"]): string {
  let fact = "";
  const rights: Record<string, string> = RIGHTS[type];
  for (const letter in rights) if (letters.includes(letter)) fact += rights[letter];
  return fact;
}

// A client may have spelled a directory with characters that must not be echoed.
const shownPrefix = (prefix: string, codec: TextCodec) => escapeName(unescapeName(prefix, codec), codec);

/** Like `ls -l`, and in a tree like `ls -lR`. */
export function unixLayout({ session }: Context): Layout {
  const { codec } = session.state;
  const localTime = session.services.settings.useLocalTime ?? false;
  const format = unixLineFormatter({ localTime, show: (name) => escapeName(name, codec) });
  let start = "";
  return {
    format: () => (entry) => format(entry.name, entry),
    heading(prefix, isFirst) {
      if (isFirst && prefix === "") start = "./";
      const heading = `${(start + shownPrefix(prefix, codec)).slice(0, -1) || "/"}:`;
      return isFirst ? [heading] : ["", heading];
    },
  };
}

/** Paths, and nothing else. */
export function nameLayout({ session }: Context): Layout {
  const { codec } = session.state;
  return {
    format(prefix) {
      const directory = shownPrefix(prefix, codec);
      return ({ name }) => directory + escapeName(name, codec);
    },
    heading: () => [],
  };
}

export function factsOf({ session, user }: Context, path: string, info: FileInfo): string {
  return formatFacts(
    info,
    session.state.facts,
    permFact(permissionsAt(user, path, info.type === "directory"), info.type),
  );
}

export function factLines(context: Context): LineFormat {
  const { path, session } = context;
  return (entry) =>
    `${factsOf(context, joinPath(path, entry.name), entry)} ${escapeName(entry.name, session.state.codec)}`;
}
