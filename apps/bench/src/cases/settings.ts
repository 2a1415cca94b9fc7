// What Hawser's settings cost, and whether they hold.
import { MB } from "../bench.js";
import { hawser, hawserFromFlags, hawserWithRedis, redisVersion } from "../servers/hawser.js";
import { withServer, type ServerSpec } from "../servers/server.js";
import type { Bench } from "../system/context.js";
import { timeLoad } from "../system/load.js";
import { settle } from "./capacity.js";
import { compare, COMPARISONS } from "./comparison.js";
import { sideBySide, Unavailable, type Finding } from "./finding.js";
import { repeat } from "./turns.js";

async function variants(bench: Bench, specs: ServerSpec[], names: (keyof typeof COMPARISONS)[]): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const name of bench.quick ? names.slice(0, 1) : names) {
    const comparison = COMPARISONS[name];
    findings.push(...sideBySide(name, await compare(bench, specs, comparison), comparison.unit));
  }
  return findings;
}

export function redis(bench: Bench): Promise<Finding[]> {
  if (!redisVersion()) throw new Unavailable("Redis is not installed: sudo apt-get install redis-server");
  return variants(bench, [hawserWithRedis, hawser({}, "Redis off")], ["login", "retr-small", "stor-small", "retr-1"]);
}

export function workers(bench: Bench): Promise<Finding[]> {
  const specs = [hawser({ workers: 2 }, "two workers"), hawser({ workers: 1 }, "one worker")];
  return variants(bench, specs, ["login", "retr-small", "retr-300", "tls-small"]);
}

export async function startUp(bench: Bench): Promise<Finding[]> {
  const time = (spec: ServerSpec) =>
    repeat(bench, () => withServer(bench, spec, (server) => Promise.resolve(server.startUp * 1000)));
  return [
    ["until a login, from flags", await time(hawserFromFlags), "ms"],
    ["until a login, from a configuration with TLS", await time(hawser()), "ms"],
  ];
}

export function rates(bench: Bench): Promise<Finding[]> {
  const [rate, clients, seconds] = [10 * MB, 4, bench.scale(10, 0.25)];
  const user = { name: "ada", password: crypto.randomUUID() };
  const users = [{ ...user, home: bench.files.root, permissions: "elrw", downloadRate: rate, uploadRate: rate }];
  return withServer(bench, hawser({ workers: 2, users }), async (server) => {
    await settle(bench, server);
    const findings: Finding[] = [];
    for (const job of ["retr", "stor"] as const) {
      const load = { job, clients, user, size: (rate * seconds) / clients, verify: true };
      const taken = await timeLoad(bench, server, load, bench.limit + seconds);
      findings.push([`${job === "retr" ? "download" : "upload"}: share of the rate set`, (100 * seconds) / taken, "%"]);
    }
    return findings;
  });
}
