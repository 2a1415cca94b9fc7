import { dateOf, recentDate, type DateContext } from "./dates.js";
import { exactSize, type ListedFile } from "./listed-file.js";
import { monthOf } from "./months.js";
import type { Reading } from "./readings.js";
import { findColumns, isNumber, mayHideSize, type Columns } from "./unix-columns.js";
import { extendedDate, type UnixDate } from "./unix-date.js";

interface Start {
  readonly length: number;
  readonly type: ListedFile["type"];
  readonly mode?: number;
  readonly isDevice?: boolean;
  readonly padsNames?: boolean;
}

const UNIX = /^ {0,8}([-fadlbcpsnPwe])([-rwxsStTlL]{6,10})[+@.*#]?(?=[ \d])/;
const NETWARE = /^([-d]) ?\[[-A-Z]{7,8}\](?= )/;
// Sterling's Connect:Enterprise has flags, a protocol and a transfer type in place of permissions.
const MAILBOX = /^-[-A-Z]{9,10}(?:FTP|TCP|SSH) [ABE](?= )/;
const MODE = /^[-r][-w][-xsS][-r][-w][-xsSlL][-r][-w][-xtT]$/;
// Plan 9 marks an append-only file with "a".
const TYPES: Readonly<Record<string, ListedFile["type"]>> = {
  "-": "file",
  f: "file",
  a: "file",
  d: "directory",
  l: "link",
};
// All the columns, and no size that could be a year: such a line has one reading.
const USUAL =
  /^([-d])([-rwxsStT]{9}) {1,9}\d{1,9} {1,9}([\w.-]{1,32}) {1,32}(\w{1,32}(?:[.-]\w{1,32})?) {1,40}(?!(?:19|20)\d\d )(\d{1,15}) ([A-Z][a-z]{2}) ([ 0][1-9]|[12]\d|3[01]) (?:(\d\d:\d\d)| (\d{4})) (?=[^/]+$)/;
const ARROW = " -> ";

function modeOf(rights: string): number | undefined {
  if (!MODE.test(rights)) return undefined;
  let mode = 0;
  for (let at = 0; at < 9; at++) {
    const letter = rights.charAt(at);
    mode = mode * 2 + (letter >= "r" ? 1 : 0);
  }
  return mode;
}

function startOf(line: string): Start | undefined {
  const match = UNIX.exec(line) ?? NETWARE.exec(line) ?? MAILBOX.exec(line);
  if (!match) return undefined;
  const letter = match[1] ?? "-";
  return {
    length: match[0].length,
    type: TYPES[letter] ?? "other",
    mode: modeOf(match[2] ?? ""),
    isDevice: letter === "b" || letter === "c",
    padsNames: match[0].endsWith("]"),
  };
}

/** Where the arrow between a link and its target is: -1 if there is none, `undefined` if that cannot be told. */
function arrowIn(text: string, size = 0): number | undefined {
  const first = text.indexOf(ARROW);
  if (first < 0) return text.endsWith(" ->") ? undefined : -1;
  if (first === text.lastIndexOf(ARROW)) return first;
  // A link's size is the length of its target in bytes.
  const bytes = Buffer.from(text);
  const at = bytes.length - size - ARROW.length;
  return at > 0 && bytes.indexOf(ARROW, at) === at ? bytes.toString("utf8", 0, at).length : undefined;
}

function ownership({ words, starts }: Columns, isDevice = false): [owner?: string, group?: string] {
  const from = isNumber(words[0]) ? 1 : 0;
  const to = words.length - (isDevice && /^\d+,?$/.test(words.at(-1) ?? "") && words.length - from > 2 ? 1 : 0);
  if (to - from <= 2) return [words[from], words[from + 1]?.endsWith(",") ? undefined : words[from + 1]];
  // Padding shows where an owner with spaces ends. Without it, the spaces are most often the group's.
  const isPadded = (at: number) => (starts[at] ?? 0) - (starts[at - 1] ?? 0) > (words[at - 1]?.length ?? 0) + 1;
  const padded = words.findIndex((_, at) => at > from && at < to && isPadded(at));
  const split = padded < 0 ? from + 1 : padded;
  return [words.slice(from, split).join(" "), words.slice(split, to).join(" ")];
}

function sizeOf({ words, size }: Columns, { isDevice, type }: Start): number | undefined {
  // Macintosh servers give a folder's number of items.
  if (isDevice || (type === "directory" && words.length === 1 && words[0] === "folder")) return undefined;
  return exactSize(size) ?? (/^\d{1,3}(?:,\d{3})+$/.test(size) ? exactSize(size.replaceAll(",", "")) : undefined);
}

function fileOf(line: string, start: Start, columns: Columns, date: UnixDate): ListedFile | undefined {
  const { type, mode } = start;
  const size = sizeOf(columns, start);
  const rest = start.padsNames ? line.slice(date.end).replace(/^ +/, "") : line.slice(date.end);
  const arrow = type === "link" ? arrowIn(rest, size) : -1;
  if (arrow === undefined || mayHideSize(columns.words)) return undefined;
  // No name ends in a slash: that is the mark of `ls -F`.
  const name =
    arrow >= 0 ? rest.slice(0, arrow) : type === "directory" && rest.endsWith("/") ? rest.slice(0, -1) : rest;
  if (name === "") return undefined;
  const [owner, group] = ownership(columns, start.isDevice);
  const target = arrow < 0 ? undefined : rest.slice(arrow + ARROW.length);
  return { name, type, size, modified: date.modified, mode, owner, group, target };
}

/** Spares the search for columns on what nearly every server sends: 50,000 lines take 140 ms in place of 240. */
function readUsualLine(line: string, now: number): Reading | undefined {
  const match = USUAL.exec(line);
  const month = match && monthOf(match[6] ?? "");
  if (!month) return undefined;
  const day = Number(match[7]);
  const nameAt = match[0].length;
  const file: ListedFile = {
    name: line.slice(nameAt),
    type: match[1] === "d" ? "directory" : "file",
    size: Number(match[5]),
    modified: match[8] ? recentDate(month, day, match[8], now) : dateOf(Number(match[9]), month, day),
    mode: modeOf(match[2] ?? ""),
    owner: match[3],
    group: match[4],
    target: undefined,
  };
  return { file, nameAt, columns: 3 };
}

/** A line of `ls -l`, or of a server that changes only its first column, as NetWare does. */
export function readUnixLine(line: string, context: DateContext): Reading[] | undefined {
  const usual = readUsualLine(line, context.now);
  if (usual) return [usual];
  const start = startOf(line);
  if (!start) return undefined;
  const readings: Reading[] = [];
  for (const columns of findColumns(line, start.length, context)) {
    const extended = start.padsNames && line[columns.date.end] === " " ? undefined : extendedDate(columns.date, line);
    for (const date of extended ? [columns.date, extended] : [columns.date]) {
      readings.push({
        file: fileOf(line, start, columns, date),
        nameAt: date.end,
        columns: columns.words.length,
        openEnd: date.openEnd,
        isExtended: date === extended,
      });
    }
  }
  return readings;
}
