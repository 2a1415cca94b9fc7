// Runs the chosen cases into rows, and tells of progress on standard error.
import { compare, COMPARISONS, ratioOf } from "./cases/comparison.js";
import { Unavailable, type Finding } from "./cases/finding.js";
import { SCENARIOS } from "./cases/scenarios.js";
import type { Outcome } from "./cases/turns.js";
import { figure, type Row } from "./report/table.js";
import { hawser } from "./servers/hawser.js";
import type { ServerSpec } from "./servers/server.js";
import type { Bench } from "./system/context.js";

function tell(name: string, label: string, outcome: Outcome, unit: string): string {
  const text = outcome instanceof Error ? "failed" : `${figure(outcome)} ${unit}`;
  console.error(`${name}: ${label}: ${text}${outcome instanceof Error ? `: ${outcome.message}` : ""}`);
  return text;
}

export async function runComparisons(bench: Bench, cases: string[], peers: ServerSpec[]): Promise<Row[]> {
  const rows: Row[] = [];
  for (const [name, comparison] of Object.entries(COMPARISONS).filter(([key]) => cases.includes(key))) {
    const outcomes = await compare(bench, [hawser(), ...peers], comparison);
    const row: Row = { case: name, unit: comparison.unit, ratio: ratioOf(outcomes, comparison)?.toFixed(2) ?? "" };
    for (const [server, outcome] of outcomes) {
      tell(name, server, outcome, comparison.unit);
      row[server] = figure(outcome);
    }
    rows.push(row);
  }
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
