import { monthOf } from "./months.js";

export type DateOrder = "mdy" | "dmy" | "ymd";

export interface DateContext {
  readonly now: number;
  /** The orders that the numeric dates of the listing allow. */
  readonly orders: readonly DateOrder[];
}

export const DATE_ORDERS: readonly DateOrder[] = ["mdy", "dmy", "ymd"];
/** Three numbers, or two and a month's name, as the source of a pattern. */
export const JOINED_DATE = String.raw`(?:\d{1,4}[-/.](?:\d\d?|[A-Za-z]{3})|[A-Za-z]{3}-\d\d?)[-/.]\d{1,4}`;

const MINUTE = 60_000;
const DAY = 24 * 60 * MINUTE;
const MONTH_LENGTHS = [31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
const PARTS = /^(\w+)[-/.](\w+)[-/.](\w+)$/;
const CLOCK = /^(\d\d?)[:.](\d\d?)(?::(\d\d)(?:\.\d+)?)?(?: ?([AP])M?)?(?: ([-+]\d\d)(\d\d))?$/i;

/** Milliseconds since midnight UTC, or NaN. */
function timeOfDay(clock: string | undefined): number {
  if (clock === undefined) return 0;
  const match = CLOCK.exec(clock);
  if (!match) return Number.NaN;
  const [hour, minute, second] = [Number(match[1]), Number(match[2]), Number(match[3] ?? 0)];
  const half = match[4]?.toUpperCase();
  // Some servers write midnight as 24:00.
  if (hour * 60 + minute > 24 * 60 || minute > 59 || second > 59) return Number.NaN;
  const fullHour = half && hour <= 12 ? (hour % 12) + (half === "P" ? 12 : 0) : hour;
  const zone = match[5] ? Number(match[5]) * 60 + Number(`${match[5][0]}${match[6]}`) : 0;
  return (fullHour * 60 + minute - zone) * MINUTE + second * 1000;
}

function midnightOf(year: number, month: number, day: number): number {
  const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  const length = month === 2 && !isLeap ? 28 : (MONTH_LENGTHS[month - 1] ?? 0);
  return year >= 1000 && day >= 1 && day <= length ? Date.UTC(year, month - 1, day) : Number.NaN;
}

export const validDate = (time: number) => (Math.abs(time) <= 8.64e15 ? new Date(time) : undefined);

export const dateOf = (year: number, month: number, day: number, clock?: string) =>
  validDate(midnightOf(year, month, day) + timeOfDay(clock));

/** With no year it is the latest such day, allowing for a server whose zone is ahead. */
export function recentDate(month: number, day: number, clock: string | undefined, now: number): Date | undefined {
  const sinceMidnight = timeOfDay(clock);
  const latest = new Date(now + DAY).getUTCFullYear();
  for (let year = latest; year >= latest - 4; year--) {
    const time = midnightOf(year, month, day) + sinceMidnight;
    if (time <= now + DAY) return new Date(time);
  }
  return undefined;
}

function fullYear(digits: string): number {
  const year = Number(digits);
  if (digits.length === 4) return year;
  // Servers from before 2000 write 2003 as 103.
  return digits.length < 2 ? Number.NaN : year + (year < 70 ? 2000 : 1900);
}

/** A date of three joined parts, read in one order. */
export function dateInOrder(text: string, order: DateOrder, clock?: string): Date | undefined {
  const parts = PARTS.exec(text) ?? [];
  const part = (letter: string) => parts[order.indexOf(letter) + 1] ?? "";
  const [month, day] = [part("m"), part("d")];
  if (day.length > 2) return undefined;
  return dateOf(fullYear(part("y")), Number(month) || (monthOf(month) ?? 0), Number(day), clock);
}

/** The date, if every order that gives a real one gives the same. */
export function joinedDate(text: string, clock: string | undefined, orders: readonly DateOrder[]): Date | undefined {
  if (/^\d{4}/.test(text)) return dateInOrder(text, "ymd", clock);
  // Those who write 2-JUN-98 or 02.06.1998 put the day first.
  if (/^\d+-[a-z]|\.\d{4}$/i.test(text)) return dateInOrder(text, "dmy", clock);
  const [first, ...others] = orders.flatMap((order) => dateInOrder(text, order, clock) ?? []);
  return others.every((date) => date.getTime() === first?.getTime()) ? first : undefined;
}
