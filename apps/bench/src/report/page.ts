// Rewrites the sections of a page that lie between <!-- NAME --> and <!-- /NAME -->.
import { readFileSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { COMPARISONS } from "../cases/comparison.js";
import { HOSTING } from "../cases/hosting.js";
import { SCENARIOS } from "../cases/scenarios.js";
import { PEERS } from "../servers/peers.js";
import { drawChart } from "./chart.js";
import { formatHosting, parseHosting } from "./hosting.js";
import { formatTable, parseTable, type Row } from "./table.js";

export const COMPARISON_HEADINGS = ["case", "unit", "Hawser", ...PEERS.map(({ name }) => name), "ratio"];
export const SCENARIO_HEADINGS = ["case", "measure", "result"];

export interface Results {
  hosting: Row[];
  comparisons: Row[];
  scenes: Row[];
}

const section = (name: string) => new RegExp(`<!-- ${name} -->[^]*<!-- /${name} -->`);

export function readPage(path: string): string {
  const page = readFileSync(path, "utf8");
  const missing = ["hosting", "machine", "comparisons", "scenes"].find((name) => !section(name).test(page));
  if (missing) throw new Error(`${path} has no section from <!-- ${missing} --> to <!-- /${missing} -->.`);
  return page;
}

export function writePage(path: string, results: Results, machine: string): void {
  let page = readPage(path);
  function replace(name: string, text: string): void {
    page = page.replace(section(name), () => `<!-- ${name} -->\n\n${text}\n\n<!-- /${name} -->`);
  }
  function merge(name: keyof Results, cases: object, parse = parseTable): Row[] {
    const old = parse(section(name).exec(page)?.[0] ?? "");
    return Object.keys(cases).flatMap((key) => {
      const fresh = results[name].filter((row) => row.case === key);
      return fresh.length > 0 ? fresh : old.filter((row) => row.case === key);
    });
  }
  replace("machine", machine);
  if (results.scenes.length > 0) replace("scenes", formatTable(SCENARIO_HEADINGS, merge("scenes", SCENARIOS)));
  const [hosting, bare] = [merge("hosting", HOSTING, parseHosting), merge("comparisons", COMPARISONS)];
  if (results.comparisons.length > 0) replace("comparisons", formatTable(COMPARISON_HEADINGS, bare));
  if (results.hosting.length + results.comparisons.length > 0) {
    const chart = `${path.replace(/\.md$/, "")}.svg`;
    writeFileSync(chart, drawChart({ "As hosts run a server": hosting, "The bare server": bare }));
    const table = hosting.length > 0 ? formatHosting(hosting) : "No figures are recorded for these cases.";
    replace("hosting", `${table}\n\n![Hawser's ratio to the best peer in each case](${basename(chart)})`);
  }
  writeFileSync(path, page);
}
