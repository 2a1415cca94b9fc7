import { DATE_ORDERS, dateInOrder, type DateContext, type DateOrder } from "./dates.js";
import { parseOs2Line, readDosLine } from "./dos.js";
import { parseEplfLine } from "./eplf.js";
import type { ListedFile } from "./listed-file.js";
import { MEMBERS_HEADER, parseBareMember, parseMvsLine } from "./mvs.js";
import { isNonEntry } from "./non-entries.js";
import { parseOs400Line } from "./os400.js";
import { onlyFile, readingChooser, type Reading } from "./readings.js";
import { readUnixLine } from "./unix.js";
import { joinWrappedLines, numberOlderVersions, parseVmsLine } from "./vms.js";

// The date of a DOS line, or of an OS/400 line after its owner and size.
const NUMERIC_DATE = /^(?:[A-Z$#@]\S{0,9} {1,60}\d{1,20} )? {0,8}(\d\d?[-/.]\d\d?[-/.]\d{2,4}) /;

function readingsOf(line: string, context: DateContext, next = ""): Reading[] {
  const readings = readUnixLine(line, context) ?? readDosLine(line, context);
  if (readings) return readings;
  const file =
    parseEplfLine(line) ??
    parseVmsLine(line) ??
    parseOs400Line(line, context, next) ??
    parseOs2Line(line) ??
    parseMvsLine(line);
  return file ? [{ file }] : [];
}

/** One "25/03/2021" shows how to read the listing's "04/03/2021". */
function ordersIn(lines: readonly string[]): readonly DateOrder[] {
  let orders = DATE_ORDERS;
  for (const date of new Set(lines.map((line) => NUMERIC_DATE.exec(line)?.[1]))) {
    const possible = date ? DATE_ORDERS.filter((order) => dateInOrder(date, order)) : [];
    if (possible.length > 0) orders = orders.filter((order) => possible.includes(order));
  }
  return orders.length > 0 ? orders : DATE_ORDERS;
}

/** A line of LIST. `undefined` if it is no entry, has an unknown layout, or can be read in two ways. */
export function parseListLine(line: string, now = Date.now()): ListedFile | undefined {
  return onlyFile(readingsOf(line, { now, orders: DATE_ORDERS }));
}

/**
 * A whole answer to LIST, without its headings, sums and blank lines. `file` is `undefined` for a line that cannot be
 * read. This reads more than `parseListLine` does, since the other lines can settle an ambiguous one.
 */
export function parseListing(
  lines: readonly string[],
  now = Date.now(),
): { raw: string; file: ListedFile | undefined }[] {
  const joined = joinWrappedLines(lines);
  const context = { now, orders: ordersIn(joined) };
  const readingsByLine = joined.map((line, index) => readingsOf(line, context, joined[index + 1]));
  const choose = readingsByLine.some(({ length }) => length > 1) ? readingChooser(readingsByLine) : onlyFile;
  const entries: { raw: string; file: ListedFile | undefined }[] = [];
  let listsMembers = false;
  joined.forEach((raw, index) => {
    const readings = readingsByLine[index] ?? [];
    if (readings.length > 0) entries.push({ raw, file: readings.length > 1 ? choose(readings) : onlyFile(readings) });
    else if (isNonEntry(raw)) listsMembers ||= MEMBERS_HEADER.test(raw);
    else entries.push({ raw, file: listsMembers ? parseBareMember(raw) : undefined });
  });
  numberOlderVersions(entries);
  return entries;
}
