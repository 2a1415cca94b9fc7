import type { DateContext } from "./dates.js";
import { isLikelyYear, unixDateAt, type UnixDate } from "./unix-date.js";

/** One way to divide what follows the permissions. */
export interface Columns {
  /** The link count, the owner and the group, as far as they are there. */
  readonly words: readonly string[];
  /** Where each word begins in the line. */
  readonly starts: readonly number[];
  readonly size: string;
  readonly date: UnixDate;
}

// The columns before a name are short, and looking no further keeps a hostile line cheap.
const MAX_COLUMNS_LENGTH = 300;
// The link count, the owner and the group.
const USUAL_WORDS = 3;
// The same, with a space in both names.
const MOST_WORDS_WITH_NUMBERS = 5;
// Rounded, negative, with separators, a device's numbers, or run together with the group.
const ODD_SIZE = /^(?:-?\d[\d.,]*(?:[kKMGTP]i?)?B?|0x[\da-f]+|[^\d:][^:]*\d)$/;
const DATE_OR_TIME = /^\d{1,4}(?::\d|[-/.]\w{1,3}[-/.]\d)/;

export function isNumber(word = ""): boolean {
  for (let at = 0; at < word.length; at++) if (word.charCodeAt(at) < 48 || word.charCodeAt(at) > 57) return false;
  return word !== "";
}

/** A number or a date amid the group's words may be the real one, in a layout that is unknown. */
export const mayHideSize = (words: readonly string[]) =>
  words.some((word, at) => at >= USUAL_WORDS && (DATE_OR_TIME.test(word) || (isNumber(word) && at < words.length - 1)));

/** Where columns are missing, only the date speaks for a division: "2 jan 12 4096" is more likely no date at all. */
const isCredible = ({ words, date }: Columns) =>
  words.length >= (date.openEnd === "date" ? 1 : 2) ||
  (date.isDistinct && isLikelyYear(date.modified?.getUTCFullYear() ?? 2000));

/** Every place where a size and a date can stand. Owners, groups and names may all look like them. */
export function findColumns(line: string, from: number, context: DateContext): Columns[] {
  const found: Columns[] = [];
  const words: string[] = [];
  const starts: number[] = [];
  let next = from;
  while (line[next] === " ") next++;
  while (next < MAX_COLUMNS_LENGTH) {
    const [start, end] = [next, line.indexOf(" ", next)];
    if (end < 0 || end > MAX_COLUMNS_LENGTH) break;
    const word = line.slice(start, end);
    for (next = end; line[next] === " ";) next++;
    const isExact = isNumber(word);
    const date = isExact || ODD_SIZE.test(word) ? unixDateAt(line, next, context) : undefined;
    if (date) found.push({ words: words.slice(), starts, size: word, date });
    // After a full set of columns all is the name, even if it looks like a line itself.
    if (date?.isDistinct && words.length >= USUAL_WORDS) break;
    words.push(word);
    starts.push(start);
    if (words.length > MOST_WORDS_WITH_NUMBERS && mayHideSize(words)) break;
  }
  return found.filter(isCredible);
}
