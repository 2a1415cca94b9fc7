import { parseFactsLine, parseListing, type ListedFile } from "@hawser/protocol";
import { joinRemote } from "../remote/paths.js";
import type { Listing } from "./fetch.js";

export interface Entry extends ListedFile {
  /** The path that was listed, joined with the name. */
  readonly path: string;
  /** The line as the server sent it. */
  readonly raw: string;
}

type LineParser = (line: string) => ListedFile | undefined;

function parse({ verb, lines }: Listing, parseLine: LineParser | undefined) {
  const builtIn = (some: readonly string[]) =>
    verb === "MLSD" ? some.map((raw) => ({ raw, file: parseFactsLine(raw) })) : parseListing(some);
  if (!parseLine) return builtIn(lines);
  const parsed: ReturnType<typeof builtIn>[] = [];
  const rest: string[] = [];
  for (const raw of lines) {
    const file = parseLine(raw);
    if (file) parsed.push(builtIn(rest.splice(0)), [{ raw, file }]);
    else rest.push(raw);
  }
  return [...parsed, builtIn(rest)].flat();
}

/** A name that could lead out of the directory makes its line unreadable. */
export function entriesOf(listing: Listing, directory: string, parseLine?: LineParser) {
  const entries: Entry[] = [];
  const unreadable: string[] = [];
  for (const { raw, file } of parse(listing, parseLine)) {
    if (file && (/^\.\.?$/.test(file.name) || /^[cp]dir$/i.test(file.facts?.type ?? ""))) continue;
    if (file && /^[^/\0\r\n]+$/.test(file.name)) entries.push({ ...file, path: joinRemote(directory, file.name), raw });
    else unreadable.push(raw);
  }
  return { entries, unreadable };
}
