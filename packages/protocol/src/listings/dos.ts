import { dateInOrder, JOINED_DATE, joinedDate, type DateContext } from "./dates.js";
import { exactSize, type ListedFile } from "./listed-file.js";
import type { Reading } from "./readings.js";

const START = new RegExp(
  String.raw`^ {0,8}(${JOINED_DATE})\.?[ \t]{1,8}(\d\d?[:.]\d\d(?::\d\d)?(?: ?[AP]M?)?)[ \t]{1,40}` +
    String.raw`(?:<(DIR|REP|JUNCTION|SYMLINKD?)>|(\d{1,3}(?:[,.'\u00a0\u202f]\d{3}){1,6}|\d{1,20}))( +)`,
  "i",
);
// IIS ends the size twenty-one places after the time of day, so all that follows one space is the name.
const IIS_FILE = /^\d\d-\d\d-(?:\d\d){1,2} {2}\d\d:\d\d[AP]M[ \d]{20}\d /;
const SPACED_THOUSANDS = /^(?:\d{3} ){1,4}/;
const OS2 =
  /^ {0,40}(\d{1,20}) {1,20}((?:(?:DIR|[ARHS]{1,4}) {1,20}){0,3})(\d\d-\d\d-\d{2,3}) {1,4}(\d\d:\d\d) {2}(\S.*)$/s;
// "<DIR>" and its padding.
const MARKER_WIDTH = 15;

function dosDate(text: string, clock: string, { orders }: DateContext): Date | undefined {
  // IIS puts the month first whatever the language, and dates with dots have the day first.
  const isIis = /^\d\d-\d\d-\d\d$/.test(text) || (text.includes("-") && /m$/i.test(clock));
  const usual = isIis ? "mdy" : text.includes(".") ? "dmy" : undefined;
  const date = usual && orders.includes(usual) ? dateInOrder(text, usual, clock) : undefined;
  return date ?? joinedDate(text, clock, orders);
}

/** `name -> target`, or `name [target]` where either may hold brackets, but only the target a colon or a backslash. */
function splitLink(text: string, isJunction: boolean): { name: string; target?: string } | undefined {
  // No Windows name holds a ">".
  const arrow = text.indexOf(" -> ");
  if (arrow > 0) return { name: text.slice(0, arrow), target: text.slice(arrow + " -> ".length) };
  const first = text.indexOf(" [");
  if (first < 0 || !text.endsWith("]")) return { name: text };
  const separator = text.search(/[:\\]/);
  const last = text.lastIndexOf(" [", separator < 0 ? text.length : separator);
  const target = text.slice(last + 2, -1);
  const isAbsolute = /^(?:[A-Z]:|\\)/i.test(target);
  return last > 0 && (isAbsolute || (last === first && !isJunction))
    ? { name: text.slice(0, last), target }
    : undefined;
}

/** A line of IIS or of the `dir` command. */
export function readDosLine(line: string, context: DateContext): Reading[] | undefined {
  const match = START.exec(line);
  if (!match) return undefined;
  const [whole, date = "", clock = "", marker, digits = "", gap = ""] = match;
  const kind = marker?.toUpperCase();
  const type = kind === undefined ? "file" : kind === "DIR" || kind === "REP" ? "directory" : "link";
  const modified = dosDate(date, clock, context);
  const fileAt = (nameAt: number, size = digits): ListedFile | undefined => {
    const name = line.slice(nameAt);
    if (type !== "link") return { name, type, size: exactSize(size) ?? exactSize(size.replace(/\D/g, "")), modified };
    const link = splitLink(name, kind === "JUNCTION");
    return link && { ...link, type, modified };
  };
  if (whole.length === line.length) return [];

  const openEnd = kind ? "dos marker" : "dos size";
  const widestGap = kind ? MARKER_WIDTH - kind.length - 2 : 1;
  const end = whole.length;
  const nameAt = end - Math.max(0, gap.length - widestGap);
  const plain: Reading = { file: fileAt(nameAt), nameAt, openEnd };
  if (IIS_FILE.test(line)) return [plain];
  if (gap.length > widestGap) return [plain, { file: fileAt(end), nameAt: end, openEnd, isExtended: true }];
  // In French, "1 234 a" is a file of 1,234 bytes.
  const groups = /^\d{1,3}$/.test(digits) ? (SPACED_THOUSANDS.exec(line.slice(end))?.[0] ?? "") : "";
  const readings = [plain];
  for (let length = 4; length <= groups.length && end + length < line.length; length += 4) {
    readings.push({ file: fileAt(end + length, digits + groups.slice(0, length)), nameAt: end + length });
  }
  return readings;
}

export function parseOs2Line(line: string): ListedFile | undefined {
  const [, size, attributes = "", date = "", clock, name] = OS2.exec(line) ?? [];
  if (!name) return undefined;
  const type = attributes.includes("DIR") ? "directory" : "file";
  return { name, type, size: exactSize(size), modified: dateInOrder(date, "mdy", clock) };
}
