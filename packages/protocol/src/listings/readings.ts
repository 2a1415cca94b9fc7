import type { ListedFile } from "./listed-file.js";

/** One way to read a line. A line with several is ambiguous. */
export interface Reading {
  /** Absent if the columns fit but the name does not, which still makes another reading doubtful. */
  readonly file: ListedFile | undefined;
  /** Where the name begins in the line. */
  readonly nameAt?: number;
  /** How many words stand between the permissions and the size. */
  readonly columns?: number;
  /** Names a column that some servers extend with spaces or a time of day, where others begin the name. */
  readonly openEnd?: "year" | "date" | "dos marker" | "dos size";
  /** Whether this reading takes that column to be extended. */
  readonly isExtended?: boolean;
}

export const onlyFile = (readings: readonly Reading[]) => (readings.length === 1 ? readings[0]?.file : undefined);

/** Makes a function that picks among a line's readings by the layout of the other lines of its listing. */
export function readingChooser(lines: readonly (readonly Reading[])[]) {
  const columnCounts = new Set<Reading["columns"]>();
  const nameOffsets = new Set<Reading["nameAt"]>();
  const neverExtended = new Set<Reading["openEnd"]>();
  const extendedLines = new Map<Reading["openEnd"], number>();
  for (const readings of lines) {
    const [first, second] = readings;
    if (!first?.file) continue;
    if (readings.every(({ columns }) => columns === first.columns)) columnCounts.add(first.columns);
    if (second?.isExtended) extendedLines.set(second.openEnd, (extendedLines.get(second.openEnd) ?? 0) + 1);
    if (second) continue;
    nameOffsets.add(first.nameAt);
    if (first.openEnd) neverExtended.add(first.openEnd);
  }

  return (all: readonly Reading[]): ListedFile | undefined => {
    const readings = all.filter(({ columns }) => columnCounts.has(columns));
    const [plain, other] = readings;
    if (!plain || !other) return plain?.file;
    if (readings.length > 2 || plain.columns !== other.columns) return undefined;
    if (other.isExtended && neverExtended.has(other.openEnd)) return plain.file;
    const aligned = readings.filter(({ nameAt }) => nameOffsets.has(nameAt));
    if (aligned.length > 0) return onlyFile(aligned);
    // AIX pads every year, so several such lines and none without the padding show the server's habit.
    const isHabit =
      (other.openEnd === "year" || other.openEnd === "date") && (extendedLines.get(other.openEnd) ?? 0) > 1;
    return isHabit ? other.file : undefined;
  };
}
