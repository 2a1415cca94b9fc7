import type { Outcome } from "../cases/turns.js";

/** Cells by the heading of their column. */
export type Row = Record<string, string>;

export function figure(outcome: Outcome): string {
  if (outcome instanceof Error) return "failed";
  const size = Math.abs(outcome);
  const digits = size >= 1000 || Number.isInteger(outcome) ? 0 : size >= 10 ? 1 : 2;
  return outcome.toLocaleString("en", { minimumFractionDigits: digits, maximumFractionDigits: digits });
}

/** Markdown, padded as the formatter would. Columns that no row has are left out. */
export function formatTable(headings: string[], rows: Row[]): string {
  const columns = headings
    .filter((heading) => rows.some((row) => row[heading]))
    .map((heading) => ({
      heading,
      width: Math.max(3, heading.length, ...rows.map((row) => row[heading]?.length ?? 0)),
    }));
  const line = (cell: (heading: string, width: number) => string) =>
    `| ${columns.map(({ heading, width }) => cell(heading, width).padEnd(width)).join(" | ")} |`;
  return [
    line((heading) => heading),
    line((_, width) => "-".repeat(width)),
    ...rows.map((row) => line((heading) => row[heading] ?? "")),
  ].join("\n");
}

export function parseTable(text: string): Row[] {
  const cellsOf = (line: string) =>
    line
      .split("|")
      .slice(1, -1)
      .map((cell) => cell.trim());
  const [headings = [], , ...rows] = text
    .split("\n")
    .filter((line) => line.startsWith("|"))
    .map(cellsOf);
  return rows.map((cells) => Object.fromEntries(headings.map((heading, index) => [heading, cells[index] ?? ""])));
}
