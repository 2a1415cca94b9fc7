import { createReadStream } from "node:fs";
import { open, readdir } from "node:fs/promises";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import type { Position } from "./format.js";

const NEWLINE = 0x0a;
const READ_BYTES = 64 * 1024;

const padded = (number: number) => String(number).padStart(16, "0");

/** A segment is named for the position of its first line. */
export const segmentFile = (folder: string, { offset, count }: Position) =>
  join(folder, `${padded(offset)}-${padded(count)}.jsonl`);

export async function listSegments(folder: string): Promise<Position[]> {
  return (await readdir(folder)).toSorted().flatMap((name) => {
    const match = /^(\d{16})-(\d{16})\.jsonl$/.exec(name);
    return match ? [{ offset: Number(match[1]), count: Number(match[2]) }] : [];
  });
}

/** Each with its line end. What follows the last one is left out. */
function wholeLines(bytes: Buffer): Buffer[] {
  const lines = [];
  for (let from = 0, end; (end = bytes.indexOf(NEWLINE, from)) >= 0; from = end + 1) {
    lines.push(bytes.subarray(from, end + 1));
  }
  return lines;
}

export function after(start: Position, lines: readonly Buffer[]): Position {
  return { offset: lines.reduce((sum, line) => sum + line.length, start.offset), count: start.count + lines.length };
}

/** The first lines between two offsets of a file: at least one, if there is any. */
export async function readLines(file: string, start: number, end: number): Promise<Buffer[]> {
  const read = async (limit: number) => wholeLines(await buffer(createReadStream(file, { start, end: limit - 1 })));
  const lines = await read(Math.min(end, start + READ_BYTES));
  return lines.length > 0 ? lines : read(end);
}

/** Cuts off a line that a crash tore, which nobody was told was stored. Resolves to the segment's end. */
export async function repairSegment(folder: string, start: Position): Promise<Position> {
  const handle = await open(segmentFile(folder, start), "r+");
  try {
    const end = after(start, wholeLines(await handle.readFile()));
    await handle.truncate(end.offset - start.offset);
    await handle.datasync();
    return end;
  } finally {
    await handle.close();
  }
}
