import { cpSync, readFileSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { openBench } from "../../apps/bench/dist/bench.js";
import { writePage } from "../../apps/bench/dist/report/page.js";
import { runComparisons, runHosting } from "../../apps/bench/dist/run-cases.js";
import { canDelay, FAR, withDelay } from "../../apps/bench/dist/system/delay.js";
import { compareTrees, Files } from "../../apps/bench/dist/system/files.js";
import { findDisk, NO_DISK } from "../../apps/bench/dist/system/homes.js";
import { canIsolate, openNetwork } from "../../apps/bench/dist/system/network.js";
import { run } from "../../apps/bench/dist/system/processes.js";
import { succeed } from "../support/processes.js";
import { needs, skipOrFail } from "../support/programs.js";

const BENCH = fileURLToPath(new URL("../../apps/bench/dist/main.js", import.meta.url));

test("the benchmark prints a figure for Hawser alone", async (context) => {
  needs(context, "gcc");
  const output = await succeed(process.execPath, [BENCH, "--quick", "--peers", "none", "--cases", "stor-small"]);
  expect(output).toMatch(/\| stor-small \| files\/s \| [\d,.]+ +\|/);
});

test("the benchmark runs a hosting case first, counts threads, and receives every event", async (context) => {
  needs(context, "gcc");
  if (!findDisk()) skipOrFail(context, NO_DISK);
  const output = await succeed(process.execPath, [BENCH, "--quick", "--peers", "none", "--cases", "events,sites-up"]);
  expect(output).toMatch(/\| sites-up \| files\/s \| [\d,.]+ +\|[^]*up to \d+ threads[^]*webhook over no events/);
  expect(output).toContain("receiver down over no events");
}, 90_000);

test("the benchmark reports a short file in one user's home as failed", async (context) => {
  needs(context, "gcc");
  if (!findDisk()) skipOrFail(context, NO_DISK);
  const bench = await openBench({ quick: true, runs: 1, limit: 20 });
  onTestFinished(() => bench.close());
  const name = bench.homes().file(3, 8192);
  truncateSync(join(bench.homes().accounts[2].home, name), 8191);
  expect(await runHosting(bench, ["sites-down"], [])).toMatchObject([{ Hawser: "failed" }]);
});

test("the benchmark's page sums up the hosting cases, with those that an earlier run wrote", () => {
  const files = new Files(0);
  onTestFinished(() => files.remove());
  const page = join(files.work, "page.md");
  const sections = ["hosting", "machine", "comparisons", "scenes"];
  writeFileSync(page, sections.map((name) => `<!-- ${name} -->\n<!-- /${name} -->\n`).join(""));
  function write(row: Record<string, string>): string {
    writePage(page, { hosting: [row], comparisons: [], scenes: [] }, "");
    return readFileSync(page, "utf8");
  }
  write({ case: "sites-up", Hawser: "1", ratio: "0.50", threads: "31" });
  expect(write({ case: "visits", Hawser: "8", ratio: "8.00" })).toMatch(
    /geometric mean of 2.00.*worst case is `sites-up`, at 0.50[^]*up to 31 threads/,
  );
  expect(readFileSync(join(files.work, "page.svg"), "utf8")).toMatch(/visits[^]*sites-up/);
  expect(write({ case: "backups", Hawser: "failed" })).toContain("Hawser failed `backups`, so there is no mean.");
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

test.for<[string, (path: string) => void, string]>([
  ["a missing file", (path) => rmSync(path), "did not arrive"],
  ["a wrong byte", (path) => writeFileSync(path, Buffer.alloc(64)), "wrong bytes"],
  ["a file too many", (path) => writeFileSync(`${path}.part`, ""), "not in the source"],
])("the benchmark refuses a mirror with %s", ([, damage, reason]) => {
  const files = new Files(0);
  onTestFinished(() => files.remove());
  const [original, copy] = [join(files.root, files.tree(4, 2, 64)), join(files.work, "copy")];
  cpSync(original, copy, { recursive: true });
  compareTrees(original, copy);
  damage(join(copy, "folder-1/entry-3.dat"));
  expect(() => compareTrees(original, copy)).toThrow(reason);
});

test("the benchmark's slow link delays a connection by a round trip, and leaves no device", async (context) => {
  needs(context, "gcc");
  if (!canIsolate() || !(await canDelay())) skipOrFail(context, "It needs root, ip and /dev/net/tun.");
  const network = await openNetwork(true);
  onTestFinished(() => network.close());
  const timeConnect = `net.createServer().listen(2121, "0.0.0.0", () => {
    const began = performance.now();
    net.connect(2121, "${FAR}", () => (console.log(String(performance.now() - began)), process.exit()));
  })`;
  const taken = await withDelay(network, 40, () => run(network.inside([process.execPath, "-e", timeConnect]), 10));
  expect(Number(taken)).toBeGreaterThanOrEqual(40);
  expect(await run(network.inside(["ip", "link"]))).not.toContain("delay");
});
