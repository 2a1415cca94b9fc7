import { dateInOrder } from "./dates.js";
import type { ListedFile } from "./listed-file.js";

// A caret escapes the next character of a name.
const NAME = /^((?:\^.|[^\s;^:[\]]){1,255});(\d{1,5})(?=\s|$)/;
const DATE = /\s(\d\d?-[A-Za-z]{3}-\d{4})(?:\s{1,4}(\d\d?:\d\d(?::\d\d(?:\.\d\d?)?)?))?(?=\s|$)/;
// Blocks, an owner or protections: their order varies with the server.
const COLUMN = /^(?:[\d*]+(?:\/[\d*]+)?|[\d.]+[KMGT]?B(?:\/[\d.]+[KMGT]?B)?|\[[^\]]*\]?|[\w$]+\]?|\([RWED,]*\))$/;
const LAST_COLUMNS = /^\s+(?:\[[\w$,]+\]\s*)?\([RWED,]*\)\s*$/;
const MAX_LENGTH = 1000;

/** The size is in blocks, so there is none. The name is without its version, as RETR and STOR take it. */
export function parseVmsLine(line: string): ListedFile | undefined {
  const [start, fullName = ""] = (line.length <= MAX_LENGTH && NAME.exec(line)) || [];
  if (!start) return undefined;
  const rest = line.slice(start.length);
  const [stamp, date = "", clock] = DATE.exec(rest) ?? [];
  if (!stamp || !(rest.replace(stamp, "").match(/\S+/g) ?? []).every((word) => COLUMN.test(word))) return undefined;
  const [first, second] = /\[([^[\]]+)\]/.exec(rest)?.[1]?.split(",") ?? [];
  // Only version 1 of a ".DIR" file is a directory.
  const isDirectory = /.\.DIR;1$/i.test(start);
  return {
    name: isDirectory ? fullName.slice(0, -".DIR".length) : fullName,
    type: isDirectory ? "directory" : "file",
    modified: dateInOrder(date, "dmy", clock),
    owner: (second ?? first)?.trim(),
    group: second === undefined ? undefined : first,
  };
}

/** A long name pushes its columns onto the next line, and a narrow page pushes the last of them further. */
export function joinWrappedLines(lines: readonly string[]): string[] {
  const joined: string[] = [];
  for (const line of lines) {
    const previous = joined.at(-1) ?? "";
    const start = previous.includes(";") && line.length <= MAX_LENGTH ? NAME.exec(previous)?.[0] : undefined;
    const continues =
      start !== undefined &&
      (previous.trimEnd() === start || LAST_COLUMNS.test(line)) &&
      parseVmsLine(`${previous} ${line}`) !== undefined;
    if (continues) joined[joined.length - 1] = `${previous} ${line}`;
    else joined.push(line);
  }
  return joined;
}

/** A bare name means the newest version, so the older ones keep their numbers. */
export function numberOlderVersions(entries: readonly { raw: string; file: ListedFile | undefined }[]): void {
  const newest = new Map<string, number>();
  const versions = entries.flatMap((entry) => {
    const [, name, version] = (entry.raw.includes(";") && NAME.exec(entry.raw)) || [];
    if (name === undefined) return [];
    newest.set(name, Math.max(newest.get(name) ?? 0, Number(version)));
    return [{ entry, name, version: Number(version) }];
  });
  for (const { entry, name, version } of versions) {
    if (entry.file?.name === name && version !== newest.get(name))
      entry.file = { ...entry.file, name: `${name};${version}` };
  }
}
