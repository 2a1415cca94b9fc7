import type { Row } from "./table.js";

const [WIDTH, LEFT, RIGHT, TOP, STEP] = [720, 190, 60, 56, 24];

// The chart paints its own background, so it stays readable where a page's theme differs from the system's.
const STYLE = `
  svg { --paper: #fff; --ink: #1f2328; --grid: #d1d9e0; --ahead: #0969da; --behind: #bc4c00 }
  @media (prefers-color-scheme: dark) {
    svg { --paper: #0d1117; --ink: #e6edf3; --grid: #3d444d; --ahead: #4493f8; --behind: #f0883e }
  }
  text { font: 13px system-ui, sans-serif; fill: var(--ink) }
  .group { font-weight: 600 }
  line { stroke: var(--grid) }
  .paper { fill: var(--paper) } .ahead { fill: var(--ahead) } .behind { fill: var(--behind) }
`;

/** A bar from 1 to each case's ratio. The scale is logarithmic, so that half and double look equally far. */
export function drawChart(groups: Record<string, Row[]>): string {
  // A group's heading takes a line, as a bar without a ratio.
  const bars = Object.entries(groups).flatMap<{ name: string; ratio?: number }>(([heading, rows]) => {
    const own = rows
      .map((row) => ({ name: row.case ?? "", ratio: Number(row.ratio) }))
      .filter(({ ratio }) => ratio > 0);
    return own.length > 0 ? [{ name: heading }, ...own] : [];
  });
  const powers = bars.map(({ ratio = 1 }) => Math.log2(ratio));
  const [low, high] = [Math.floor(Math.min(-1, ...powers)), Math.ceil(Math.max(1, ...powers))];
  const x = (power: number) => Math.round(LEFT + ((power - low) / (high - low)) * (WIDTH - LEFT - RIGHT));
  const bottom = TOP + bars.length * STEP;
  const title = "Hawser against the best peer in each case (above 1 is ahead)";
  const parts = [`<rect class="paper" width="100%" height="100%" rx="6"/>`, `<text x="16" y="28">${title}</text>`];
  for (let power = low; power <= high; power++) {
    parts.push(`<line x1="${x(power)}" x2="${x(power)}" y1="${TOP - 6}" y2="${bottom}"/>`);
    parts.push(`<text x="${x(power)}" y="${bottom + 18}" text-anchor="middle">${2 ** power}×</text>`);
  }
  for (const [index, { name, ratio }] of bars.entries()) {
    if (ratio === undefined) {
      parts.push(`<text class="group" x="16" y="${TOP + index * STEP + 13}">${name}</text>`);
      continue;
    }
    const [y, end, ahead] = [TOP + index * STEP, x(Math.log2(ratio)), ratio >= 1];
    const box = `x="${Math.min(end, x(0))}" y="${y}" width="${Math.max(1, Math.abs(end - x(0)))}" height="16"`;
    parts.push(`<text x="16" y="${y + 13}">${name}</text>`, `<rect class="${ahead ? "ahead" : "behind"}" ${box}/>`);
    parts.push(`<text x="${Math.max(end, x(0)) + 6}" y="${y + 13}">${ratio.toFixed(2)}</text>`);
  }
  const size = `width="${WIDTH}" height="${bottom + 32}" viewBox="0 0 ${WIDTH} ${bottom + 32}"`;
  const opening = `<svg xmlns="http://www.w3.org/2000/svg" ${size} role="img" aria-label="${title}">`;
  return [opening, `<style>${STYLE}</style>`, ...parts, "</svg>\n"].join("\n");
}
