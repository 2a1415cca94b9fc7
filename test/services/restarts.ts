import { setTimeout as delay } from "node:timers/promises";
import { expect } from "vitest";
import { startReceiver } from "../events/pipeline.js";
import { childrenOf, configured, isRunning, serving } from "../support/hawser.js";
import { freePorts } from "../support/ports.js";
import { launch } from "../support/processes.js";
import { startRedis } from "../support/redis.js";
import { eventually } from "../support/waiting.js";

const TOKEN = "a-token-for-the-restarts";
const WORKERS = 2;

export const COMBINATIONS = [0, 1, 2, 3, 4, 5, 6, 7].map((bits) =>
  ["redis", "events", "admin"].filter((_, at) => bits & (1 << at)),
);

const workersOf = ({ child }) => childrenOf(child.pid).filter(isRunning);
const untilWorkers = (server, count) =>
  eventually(() => expect(workersOf(server).length).toBeGreaterThanOrEqual(count), 30_000);

// Each resolves at its moment, given a server that has just been launched.
const MOMENTS = {
  "the first worker starts": (server) => untilWorkers(server, 1),
  "the second worker starts": (server) => untilWorkers(server, 2),
  serving: (server, expectService) => expectService(server),
  async reloading(server, expectService) {
    await expectService(server);
    server.child.kill("SIGHUP");
    await untilWorkers(server, WORKERS + 1);
  },
};

export const KILLS = Object.keys(MOMENTS).flatMap((moment) =>
  ["primary", "worker", "both"].map((victim) => ({ moment, victim })),
);

function kill(pid) {
  try {
    process.kill(pid, "SIGKILL");
  } catch (error) {
    if (error.code !== "ESRCH") throw error;
  }
}

/** Kills a server in each of the given ways, on fixed ports and one stateDir. What is left or started next must serve. */
export async function expectRestarts(context, [program, ...args], parts, kills) {
  const { from: port, to: adminPort } = await freePorts(2);
  const receiver = await startReceiver();
  const settings = {
    redis: parts.includes("redis") && (await startRedis(context)).url,
    events: { webhook: { url: receiver.url }, ...(parts.includes("redis") && { queue: "uploads" }) },
    admin: { port: adminPort, token: TOKEN },
  };
  const { config } = configured(
    JSON.stringify({
      listen: { host: "127.0.0.1", port },
      workers: WORKERS,
      stateDir: "state",
      anonymous: { home: "home", permissions: "elrw" },
      ...Object.fromEntries(parts.map((part) => [part, settings[part]])),
    }),
  );
  const stored = [];

  async function expectService(server) {
    await serving(server);
    const name = `/${stored.length}`;
    // A client may be refused or dropped until a killed worker has been replaced.
    const ftp = await eventually(() => server.logIn());
    await ftp.upload(`STOR ${name}`, name);
    stored.push(name);
    await ftp.expect("QUIT", 221);
    if (!parts.includes("admin")) return;
    const headers = { authorization: `Bearer ${TOKEN}`, connection: "close" };
    expect((await fetch(`http://127.0.0.1:${adminPort}/metrics`, { headers })).status).toBe(200);
  }

  const start = () => launch(program, [...args, "-c", config]);
  for (const { moment, victim } of kills) {
    const server = start();
    await Promise.race([
      MOMENTS[moment](server, expectService),
      server.ended.then(() => expect.fail(`It ended before "${moment}": ${server.stderr}`)),
    ]);
    // So that runs differ in where exactly the kill falls.
    await delay(Math.random() * 200);
    const newest = workersOf(server).at(-1);
    if (victim !== "primary") kill(newest);
    if (victim === "worker") {
      await expectService(server);
      await untilWorkers(server, WORKERS);
    }
    // The next start does not wait for the workers to notice.
    server.child.kill("SIGKILL");
  }
  await expectService(start());
  if (parts.includes("events"))
    await eventually(() => expect(new Set(receiver.paths())).toEqual(new Set(stored)), 30_000);
}
