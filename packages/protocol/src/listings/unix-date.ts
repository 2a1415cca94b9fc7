import { dateOf, JOINED_DATE, joinedDate, recentDate, type DateContext } from "./dates.js";
import { monthOf } from "./months.js";

/** The date columns of a Unix line. */
export interface UnixDate {
  readonly modified: Date | undefined;
  /** Where the name begins, one space after the date. */
  readonly end: number;
  /** False if owners, groups and sizes could well look like this: "web 12 2048" or "10 12 2048". */
  readonly isDistinct: boolean;
  /** Set if some servers write more before the name: a space, or a time of day. */
  readonly openEnd?: "year" | "date";
}

// The marks for year, month and day in Chinese, Japanese and Korean, perhaps garbled by another encoding.
const MARK = String.raw`[\u0080-\uffff]{1,3}`;
const MONTH = String.raw`[A-Za-z\u0080-\uffff]{2,12}\.?,?|\d\d?${MARK}`;
const DAY = String.raw`(?:3[01]|[12]\d|0?[1-9])(?:[.,]|(?![月월])${MARK})?`;
const YEAR = String.raw`\d{4}(?:${MARK}N?)?`;
const CLOCK = String.raw`\d\d?:\d\d?(?::\d\d(?:\.\d{1,9})?)?(?:[AP]M)?`;
const WEEKDAY = "(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun) ";
const NUMERIC_MONTH = "1[0-2]|0?[1-9]";

const sticky = (source: string) => new RegExp(source, "y");
const MONTH_AND_DAY = sticky(
  `(?:(?:${WEEKDAY})?(${MONTH}) {1,4}(${DAY})|(${DAY}) {1,4}(${MONTH})|(${NUMERIC_MONTH})(?:-| {1,2})(${DAY}))( {1,4})` +
    String.raw`(?:(\d\d:\d\d:\d\d) (\d{4})|(${CLOCK})|(${YEAR})) `,
);
const YEAR_FIRST = sticky(`(${YEAR}) {1,4}(${MONTH}) {1,4}(${DAY}) `);
// Only `ls --full-time` gives a zone, and it gives seconds too. Elsewhere "+0100 x" is a name.
const JOINED = sticky(String.raw`(${JOINED_DATE})(?:[ T](\d\d:\d\d:\d\d(?:\.\d{1,9})? [-+]\d{4}|${CLOCK}))? `);
const UNCLEAR_PADDING = sticky(` (?: |${CLOCK} )`);
const TIME_OF_DAY = sticky(`(${CLOCK}) `);

export const isLikelyYear = (year: number) => year >= 1900 && year < 2100;

function matchAt(pattern: RegExp, line: string, at: number) {
  pattern.lastIndex = at;
  return pattern.exec(line);
}

function monthAndDay(match: RegExpExecArray, line: string, now: number): UnixDate | undefined {
  const word = match[1] ?? match[4];
  const month = (word === undefined ? Number(match[5]) : monthOf(word)) ?? Number.NaN;
  const dayText = match[2] ?? match[3] ?? match[6] ?? "";
  const day = Number.parseInt(dayText);
  const end = match.index + match[0].length;
  const isDistinct = word !== undefined && month > 0;
  if (match[10]) return { modified: recentDate(month, day, match[10], now), end, isDistinct };
  const year = Number.parseInt(match[9] ?? match[11] ?? "");
  if (!isDistinct && !isLikelyYear(year)) return undefined;
  // "Oct 08, 2002 09:47" always has both.
  const clock = dayText.endsWith(",") ? matchAt(TIME_OF_DAY, line, end) : null;
  return {
    modified: dateOf(year, month, day, match[8] ?? clock?.[1]),
    end: end + (clock?.[0].length ?? 0),
    isDistinct,
    // A year has the five places of a time of day. If the spare one is not before it, it may be after it.
    openEnd: match[7] === " " && match[11]?.length === 4 && !clock ? "year" : undefined,
  };
}

export function unixDateAt(line: string, at: number, { now, orders }: DateContext): UnixDate | undefined {
  let match = matchAt(MONTH_AND_DAY, line, at);
  if (match) return monthAndDay(match, line, now);
  if ((match = matchAt(JOINED, line, at))) {
    const [whole, date = "", clock] = match;
    // GNU ls pads a bare date with one space. Any more, or a time of day after it, fits too many layouts.
    if (!clock && matchAt(UNCLEAR_PADDING, line, at + whole.length)) return undefined;
    const modified = joinedDate(date, clock, orders);
    return { modified, end: at + whole.length, isDistinct: !!clock, openEnd: clock ? undefined : "date" };
  }
  if (!(match = matchAt(YEAR_FIRST, line, at))) return undefined;
  const [whole, year = "", month = "", day = ""] = match;
  // Without a mark, "2003 Mar 20" is a size and the start of a date.
  if (!/^\d/.test(month) || !isLikelyYear(Number.parseInt(year))) return undefined;
  const modified = dateOf(Number.parseInt(year), monthOf(month) ?? Number.NaN, Number.parseInt(day));
  return { modified, end: at + whole.length, isDistinct: year.length > 4 };
}

/** The same date with the space or the time of day that follows it, if one does. */
export function extendedDate(date: UnixDate, line: string): UnixDate | undefined {
  if (!date.openEnd) return undefined;
  const clock = matchAt(TIME_OF_DAY, line, date.end);
  if (clock) {
    const day = date.modified;
    const modified = day && dateOf(day.getUTCFullYear(), day.getUTCMonth() + 1, day.getUTCDate(), clock[1]);
    return { ...date, modified, end: date.end + clock[0].length };
  }
  return line[date.end] === " " ? { ...date, end: date.end + 1 } : undefined;
}
