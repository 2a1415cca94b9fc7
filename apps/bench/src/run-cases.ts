// Runs the chosen cases into rows, and tells of progress on standard error.
import { compare, COMPARISONS, ratioOf, type Comparison } from "./cases/comparison.js";
import { Unavailable, type Finding } from "./cases/finding.js";
import { compareHosted, HOSTING } from "./cases/hosting.js";
import { SCENARIOS } from "./cases/scenarios.js";
import type { Outcome } from "./cases/turns.js";
import { figure, type Row } from "./report/table.js";
import { hawser } from "./servers/hawser.js";
import type { ServerSpec } from "./servers/server.js";
import type { Bench } from "./system/context.js";
import { findDisk, NO_DISK } from "./system/homes.js";

function tell(name: string, label: string, outcome: Outcome, unit: string): string {
  const text = outcome instanceof Error ? "failed" : `${figure(outcome)} ${unit}`;
  console.error(`${name}: ${label}: ${text}${outcome instanceof Error ? `: ${outcome.message}` : ""}`);
  return text;
}

function rowOf(name: string, comparison: Comparison, outcomes: Map<string, Outcome>): Row {
  const row: Row = { case: name, unit: comparison.unit, ratio: ratioOf(outcomes, comparison)?.toFixed(2) ?? "" };
  for (const [server, outcome] of outcomes) {
    tell(name, server, outcome, comparison.unit);
    row[server] = figure(outcome);
  }
  return row;
}

export async function runHosting(bench: Bench, cases: string[], peers: ServerSpec[]): Promise<Row[]> {
  const rows: Row[] = [];
  for (const [name, comparison] of Object.entries(HOSTING).filter(([key]) => cases.includes(key))) {
    if (!findDisk()) {
      console.error(`${name} is left out. ${NO_DISK}`);
      continue;
    }
    const { outcomes, threads } = await compareHosted(bench, peers, comparison);
    rows.push({ ...rowOf(name, comparison, outcomes), ...(threads > 0 && { threads: String(threads) }) });
  }
  return rows;
}

export async function runComparisons(bench: Bench, cases: string[], peers: ServerSpec[]): Promise<Row[]> {
  const rows: Row[] = [];
  for (const [name, comparison] of Object.entries(COMPARISONS).filter(([key]) => cases.includes(key)))
    rows.push(rowOf(name, comparison, await compare(bench, [hawser(), ...peers], comparison)));
  return rows;
}

export async function runScenarios(bench: Bench, cases: string[]): Promise<Row[]> {
  const rows: Row[] = [];
  for (const [name, scenario] of Object.entries(SCENARIOS).filter(([key]) => cases.includes(key))) {
    let findings: Finding[] = [];
    try {
      findings = await scenario(bench);
    } catch (error) {
      if (error instanceof Unavailable) console.error(`${name} is left out. ${error.message}`);
      else findings = [["the whole case", error as Error, ""]];
    }
    for (const [measure, outcome, unit] of findings)
      rows.push({ case: name, measure, result: tell(name, measure, outcome, unit) });
  }
  return rows;
}
