import { truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { openBench } from "../../apps/bench/dist/bench.js";
import { runComparisons } from "../../apps/bench/dist/run-cases.js";
import { succeed } from "../support/processes.js";
import { needs } from "../support/programs.js";

const BENCH = fileURLToPath(new URL("../../apps/bench/dist/main.js", import.meta.url));

test("the benchmark prints a figure for Hawser alone", async (context) => {
  needs(context, "gcc");
  const output = await succeed(process.execPath, [BENCH, "--quick", "--peers", "none", "--cases", "stor-small"]);
  expect(output).toMatch(/\| stor-small \| files\/s \| [\d,.]+ +\|/);
});

test.for([
  ["length", (path) => truncateSync(path, 4095)],
  ["bytes", (path) => writeFileSync(path, Buffer.alloc(4096))],
])("the benchmark reports a download of the wrong %s as failed", async ([, damage], context) => {
  needs(context, "gcc");
  const bench = await openBench({ quick: true, runs: 1, limit: 20 });
  onTestFinished(() => bench.close());
  damage(join(bench.files.root, bench.files.file(4096)));
  expect(await runComparisons(bench, ["retr-small"], [])).toMatchObject([{ Hawser: "failed" }]);
});
