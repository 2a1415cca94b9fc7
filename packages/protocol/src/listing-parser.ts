import { MONTHS, parseTimeValue } from "./time.js";

/** What one line of a listing says. */
export interface ListedFile {
  readonly name: string;
  readonly type: "file" | "directory" | "link" | "other";
  readonly size?: number;
  /** LIST gives the minute or the day, in a zone that is taken for UTC. MLSD gives the second. */
  readonly modified?: Date;
  /** Unix permission bits. */
  readonly mode?: number;
  readonly owner?: string;
  readonly group?: string;
  /** Where a link leads. */
  readonly target?: string;
  /** The facts of an MLSD line, by their names in lower case. */
  readonly facts?: Readonly<Record<string, string>>;
}

const DAY = 24 * 3600_000;
const UNIX_START = /^([-a-zA-Z])([-rwxsStTlL]{9})[+@.]?\s*/;
const MONTH = String.raw`\p{L}{3,5}\.?|\d{1,2}月`;
const CLOCK = String.raw`\d{1,2}:\d\d`;
// Behind the size: month and day in either order, or an ISO date. Then one space, and the name.
const UNIX_DATE = new RegExp(
  String.raw`(?<= |^)(?<size>\d+) +(?:(?:(?<month>${MONTH}) +(?<day>\d{1,2})日?|(?<day2>\d{1,2})\.? +(?<month2>${MONTH})) +` +
    String.raw`(?:(?<clock>${CLOCK})(?::\d\d (?<year2>\d{4}))?|(?<year>\d{4})年?)|` +
    String.raw`(?<iso>\d{4}-\d\d-\d\d) (?<isoClock>${CLOCK})(?::\d\d(?:\.\d+)?(?: [-+]\d{4})?)?) `,
  "u",
);
const DOS_LINE =
  /^(\d{2,4})[-/](\d\d)[-/](\d{2,4}) +(\d{1,2}):(\d\d)(?::\d\d)? ?([AP]M)? +(?:<(DIR|JUNCTION|SYMLINKD?)> {1,10}|(\d[\d,]*) )(.+)$/is;
// The columns before a name are short, and looking no further keeps a hostile line cheap.
const MAX_COLUMNS_LENGTH = 300;
const UNIX_TYPES: Readonly<Record<string, ListedFile["type"]>> = { "-": "file", d: "directory", l: "link" };

const validDate = (time: number) => (Number.isNaN(time) ? undefined : new Date(time));
const validSize = (digits = "") => (/^\d+$/.test(digits) && Number.isSafeInteger(+digits) ? +digits : undefined);

function unixDate(parts: Partial<Record<string, string>>, now: number): Date | undefined {
  if (parts.iso) return validDate(Date.parse(`${parts.iso}T${parts.isoClock?.padStart(5, "0")}Z`));
  const word = (parts.month ?? parts.month2 ?? "").toLowerCase();
  const month = Number.parseInt(word) - 1 || MONTHS.findIndex((name) => word.startsWith(name.toLowerCase()));
  if (month < 0 && word !== "1月") return undefined;
  const day = Number(parts.day ?? parts.day2);
  const [hour = 0, minute = 0] = parts.clock?.split(":").map(Number) ?? [];
  const inYear = (year: number) => new Date(Date.UTC(year, Math.max(month, 0), day, hour, minute));
  const year = parts.year ?? parts.year2;
  if (year) return inYear(Number(year));
  // With no year it is the latest such day, allowing for a server whose zone is ahead.
  const thisYear = new Date(now).getUTCFullYear();
  return [1, 0, -1, -2, -3]
    .map((shift) => inYear(thisYear + shift))
    .find((date) => date.getTime() <= now + DAY && date.getUTCDate() === day);
}

function parseUnixLine(line: string, now: number): ListedFile | undefined {
  const [start, letter = "", rights = ""] = UNIX_START.exec(line) ?? [];
  const date = start ? UNIX_DATE.exec(line.slice(start.length, MAX_COLUMNS_LENGTH)) : null;
  if (!start || !date?.groups) return undefined;
  const columns = line.slice(start.length, start.length + date.index).match(/\S+/g) ?? [];
  if (/^\d+$/.test(columns[0] ?? "")) columns.shift();
  const isDevice = columns.at(-1)?.endsWith(",") ?? false;
  const [owner, ...group] = isDevice ? columns.slice(0, -1) : columns;
  const type = UNIX_TYPES[letter] ?? "other";
  const rest = line.slice(start.length + date.index + date[0].length);
  const arrow = type === "link" ? rest.indexOf(" -> ") : -1;
  return {
    name: arrow < 0 ? rest : rest.slice(0, arrow),
    type,
    size: isDevice ? undefined : validSize(date.groups.size),
    modified: unixDate(date.groups, now),
    mode: Number.parseInt(rights.replace(/[-STlL]/g, "0").replace(/[^0]/g, "1"), 2),
    owner,
    group: group.join(" ") || undefined,
    target: arrow < 0 ? undefined : rest.slice(arrow + " -> ".length),
  };
}

function parseDosLine(line: string): ListedFile | undefined {
  const match = DOS_LINE.exec(line);
  if (!match) return undefined;
  const [first = 0, second = 0, third = 0, clockHour = 0, minute = 0] = match.slice(1, 6).map(Number);
  const [half, kind, size, name = ""] = match.slice(6);
  const [year, month, day] = first > 31 ? [first, second, third] : [third, first, second];
  const hour = half ? (clockHour % 12) + (half.toUpperCase() === "PM" ? 12 : 0) : clockHour;
  const fullYear = year < 70 ? year + 2000 : year < 100 ? year + 1900 : year;
  return {
    name,
    type: kind === undefined ? "file" : kind.toUpperCase() === "DIR" ? "directory" : "link",
    size: validSize(size?.replaceAll(",", "")),
    modified: month > 12 ? undefined : validDate(Date.UTC(fullYear, month - 1, day, hour, minute)),
  };
}

/** A line of LIST, in the Unix or the DOS layout. */
export function parseListLine(line: string, now = Date.now()): ListedFile | undefined {
  const file = parseUnixLine(line, now) ?? parseDosLine(line);
  return file?.name ? file : undefined;
}

function typeOfFact(type: string): ListedFile["type"] {
  if (/^[cp]?dir$/i.test(type)) return "directory";
  if (/^OS\.unix=s(ym)?link/i.test(type)) return "link";
  return /^file$/i.test(type) ? "file" : "other";
}

/** A line of MLSD or MLST (RFC 3659, 7.2). */
export function parseFactsLine(line: string): ListedFile | undefined {
  // A link's target, inside a fact, may hold spaces.
  const end = line.startsWith(" ") ? 0 : line.includes("; ") ? line.indexOf("; ") + 1 : line.indexOf(" ");
  const pairs = line.slice(0, end).split(";").filter(Boolean);
  if (end < 0 || end === line.length - 1 || !pairs.every((pair) => /^[\w.-]+=/.test(pair))) return undefined;
  const split = (pair: string, at = pair.indexOf("=")) =>
    [pair.slice(0, at).toLowerCase(), pair.slice(at + 1)] as const;
  const facts = Object.fromEntries(pairs.map((pair) => split(pair)));
  const { type = "", size = "", modify = "", "unix.mode": mode = "" } = facts;
  return {
    name: line.slice(end + 1),
    type: typeOfFact(type),
    size: validSize(size),
    modified: validDate(parseTimeValue(modify) ?? Number.NaN),
    mode: /^(0o)?[0-7]+$/.test(mode) ? Number.parseInt(mode.replace("o", ""), 8) & 0o7777 : undefined,
    owner: facts["unix.ownername"] ?? facts["unix.owner"] ?? facts["unix.uid"],
    group: facts["unix.groupname"] ?? facts["unix.group"] ?? facts["unix.gid"],
    target: /^OS\.unix=slink:(.+)/is.exec(type)?.[1],
    facts,
  };
}
