import { permissionsAt } from "@hawser/auth";
import { joinPath, type Entry, type FileInfo } from "@hawser/fs";
import { escapeName, formatFacts, unescapeName, unixLineFormatter } from "@hawser/protocol";
import type { Context } from "../session/context.js";

export type LineFormat = (entry: Entry) => string;

// Our letters, and those of RFC 3659's `perm` fact that they grant.
const FILE_RIGHTS = { r: "r", a: "a", d: "d", f: "f", w: "w" };
const DIRECTORY_RIGHTS = { e: "e", l: "l", d: "dp", f: "f", m: "m", w: "c" };

function permFact(letters: string, type: FileInfo["type"]): string {
  let fact = "";
  const rights: Record<string, string> = type === "directory" ? DIRECTORY_RIGHTS : type === "file" ? FILE_RIGHTS : {};
  for (const letter in rights) if (letters.includes(letter)) fact += rights[letter];
  return fact;
}

export function unixLines({ session }: Context): LineFormat {
  const { codec } = session.state;
  const localTime = session.services.settings.useLocalTime ?? false;
  const format = unixLineFormatter({ localTime, show: (name) => escapeName(name, codec) });
  return (entry) => format(entry.name, entry);
}

export function nameLines({ session }: Context, prefix: string): LineFormat {
  const { codec } = session.state;
  const directory = escapeName(unescapeName(prefix, codec), codec);
  return ({ name }) => directory + escapeName(name, codec);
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
