// Runs mixed traffic against the built command, on Linux: node test/soak/soak.js [--minutes 10]
// A kill resets a worker's memory, so there are two servers: one is killed and reloaded, and one is left alone.
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { isDeepStrictEqual, parseArgs } from "node:util";
import { generate } from "selfsigned";
import { startServer } from "./server.js";
import { User } from "./traffic.js";

const USERS_PER_SERVER = 4;
const SECONDS_BETWEEN_DISTURBANCES = 10;
const SECONDS_TO_SETTLE = 20;
// A pool thread that comes or goes accounts for about this much.
const TOLERATED = { megabytes: 16, descriptors: 8 };

const minutes = Number(parseArgs({ options: { minutes: { type: "string", default: "10" } } }).values.minutes);
if (!(minutes >= 0.5 && minutes <= 24 * 60)) {
  console.error("--minutes must be from 0.5 to 1440.");
  process.exit(2);
}

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

function byQuarter(samples, measure) {
  const edge = (quarter) => Math.floor((samples.length * quarter) / 4);
  return [0, 1, 2, 3].map((at) => Math.round(median(samples.slice(edge(at), edge(at + 1)).map((one) => one[measure]))));
}

function judgeGrowth({ name, server, samples }) {
  for (const [measure, tolerated] of Object.entries(TOLERATED)) {
    const quarters = byQuarter(samples, measure);
    console.log(`${name}, ${measure} by quarter: ${quarters.join(", ")}`);
    // The first quarter is the warm-up.
    if (quarters[3] - quarters[1] > tolerated) server.fail(`The ${measure} of the ${name} grew.`);
  }
}

async function judgeRest(server, before) {
  for (let second = 0; second < SECONDS_TO_SETTLE; second++) {
    if (isDeepStrictEqual(server.held(), before)) return;
    await delay(1000);
  }
  server.fail(`At rest it holds ${JSON.stringify(server.held())}, and began with ${JSON.stringify(before)}.`);
}

const folder = realpathSync(mkdtempSync(join(tmpdir(), "hawser-soak-")));
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit(1));

const { cert, private: key } = await generate([{ name: "commonName", value: "localhost" }], {
  keyType: "ec",
  algorithm: "sha256",
});
const steady = await startServer(join(folder, "steady"), 1, { cert, key });
const disturbed = await startServer(join(folder, "disturbed"), 2, { cert, key });
// Registered after the servers' own handlers, which end them first.
process.on("exit", () => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
const servers = Object.entries({ steady, disturbed }).map(([name, server]) => ({ name, server, idle: server.held() }));
const watched = [
  { name: "steady worker", server: steady, pid: steady.workers()[0], samples: [] },
  { name: "steady primary", server: steady, pid: steady.pid, samples: [] },
  { name: "disturbed primary", server: disturbed, pid: disturbed.pid, samples: [] },
];

const stop = new AbortController();
const traffic = servers.flatMap(({ server }) =>
  Array.from({ length: USERS_PER_SERVER }, (_, at) => new User(server, `user${at}`).run(stop.signal)),
);
for (let second = 1; second <= minutes * 60; second++) {
  await delay(1000);
  for (const { server, pid, samples } of watched) samples.push(server.measure(pid));
  const turn = second / SECONDS_BETWEEN_DISTURBANCES;
  if (Number.isInteger(turn)) (turn % 2 ? disturbed.killWorker : disturbed.reload)();
  if (second % 60 === 0)
    console.log(`Minute ${second / 60}: ${steady.tally.uploads + disturbed.tally.uploads} uploads checked`);
}
stop.abort();
await Promise.all(traffic);

watched.forEach(judgeGrowth);
for (const { name, server, idle } of servers) {
  await judgeRest(server, idle);
  await server.stop();
  for (const kind of ["uploads", "replacements", "resumes", "droppedLinks"]) {
    if (server.tally[kind] === 0) server.fail(`It had no ${kind}.`);
  }
  console.log(`${name}: ${JSON.stringify(server.tally)}`);
  if (server.tally.failures > 0) process.exitCode = 1;
}
console.log(process.exitCode ? "The soak failed." : "The soak passed.");
// A client that was cut off mid-step may have left a socket or a timer.
process.exit();
