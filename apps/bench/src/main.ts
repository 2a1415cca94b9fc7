import { constants } from "node:os";
import { openBench } from "./bench.js";
import { HELP, parseOptions, type Options } from "./options.js";
import { formatHosting } from "./report/hosting.js";
import { describeMachine } from "./report/machine.js";
import { COMPARISON_HEADINGS, readPage, SCENARIO_HEADINGS, writePage } from "./report/page.js";
import { formatTable } from "./report/table.js";
import { runComparisons, runHosting, runScenarios } from "./run-cases.js";
import { installFtpSrv, obstacleTo, type Peer } from "./servers/peers.js";

async function main(options: Options): Promise<void> {
  if (options.help) return console.log(HELP);
  // A wrong page is better found before the run than after it.
  if (options.page) readPage(options.page);
  if (options.installFtpSrv) await installFtpSrv();
  const chosen = [...options.hostedPeers, ...options.peers];
  const obstacles = new Map(chosen.map((peer) => [peer.name, obstacleTo(peer)]));
  for (const obstacle of obstacles.values()) if (obstacle) console.error(obstacle);
  const canRun = (peer: Peer) => !obstacles.get(peer.name);
  const bench = await openBench(options);
  const hosting = await runHosting(bench, options.cases, options.hostedPeers.filter(canRun));
  if (hosting.length > 0) console.log(`\n${formatHosting(hosting)}\n`);
  const comparisons = await runComparisons(bench, options.cases, options.peers.filter(canRun));
  if (comparisons.length > 0) console.log(`\n${formatTable(COMPARISON_HEADINGS, comparisons)}\n`);
  const scenarios = await runScenarios(bench, options.cases);
  if (scenarios.length > 0) console.log(`\n${formatTable(SCENARIO_HEADINGS, scenarios)}\n`);
  if (options.quick) console.log("These figures come from --quick and mean nothing.");
  if (options.page) writePage(options.page, { hosting, comparisons, scenes: scenarios }, describeMachine(bench));
  if ([...hosting, ...comparisons, ...scenarios].some((row) => (row.Hawser ?? row.result) === "failed"))
    process.exitCode = 1;
  bench.close();
}

// Exiting runs the bench's clean-up, which dying of the signal would not.
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const)
  process.on(signal, () => process.exit(128 + constants.signals[signal]));

try {
  await main(parseOptions(process.argv.slice(2)));
} catch (error) {
  console.error(`bench: ${(error as Error).message}`);
  process.exit(2);
}
