// The headline: the hosting cases' table, and what sums it up.
import { HOSTED_PEERS } from "../servers/hosted.js";
import { formatTable, parseTable, type Row } from "./table.js";

const HEADINGS = ["case", "unit", "Hawser", ...HOSTED_PEERS.map(({ name }) => name), "ratio"];

function summarize(rows: Row[]): string | undefined {
  // A mean of the remaining cases would improve with each failure.
  const failed = rows.filter((row) => row.Hawser === "failed").map((row) => `\`${row.case}\``);
  if (failed.length > 0) return `Hawser failed ${failed.join(", ")}, so there is no mean.`;
  const rated = rows.filter((row) => row.ratio).toSorted((a, b) => Number(a.ratio) - Number(b.ratio));
  const [worst] = rated;
  if (!worst) return undefined;
  const mean = rated.reduce((product, row) => product * Number(row.ratio), 1) ** (1 / rated.length);
  const count = `${rated.length} ${rated.length === 1 ? "case" : "cases"}`;
  return `Over ${count}, the ratio has a geometric mean of ${mean.toFixed(2)}. The worst case is \`${worst.case}\`, at ${worst.ratio}.`;
}

export function formatHosting(rows: Row[]): string {
  const counted = rows.find((row) => row.threads);
  const threads =
    counted && `During \`${counted.case}\`, Hawser had up to ${counted.threads} threads in all of its processes.`;
  return [formatTable(HEADINGS, rows), summarize(rows), threads].filter(Boolean).join("\n\n");
}

/** Reads back what `formatHosting` wrote, so that a run of some cases keeps the others. */
export function parseHosting(text: string): Row[] {
  const [, name, threads = ""] = /During `(.+)`, Hawser had up to (\d+) threads/.exec(text) ?? [];
  return parseTable(text).map((row) => (row.case === name ? { ...row, threads } : row));
}
