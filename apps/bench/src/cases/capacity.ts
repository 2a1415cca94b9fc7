// Hawser under many connections and long jobs.
import { availableParallelism } from "node:os";
import { setTimeout as delay } from "node:timers/promises";
import { hashPassword } from "@hawser/auth";
import { MB } from "../bench.js";
import { hawser } from "../servers/hawser.js";
import { withServer, type Server } from "../servers/server.js";
import type { Bench } from "../system/context.js";
import { finish, prepare, startLoad, timeLoad, whileHeld, type Load } from "../system/load.js";
import { childrenOf, descriptorsOf, memoryOf, threadsOf, watchPeak } from "../system/usage.js";
import { COMPARISONS, large, measure } from "./comparison.js";
import type { Finding } from "./finding.js";
import { repeat, takeTurns, type Contender } from "./turns.js";

/** Enough connections that every worker gets some. */
const EVERY_WORKER = 2 * availableParallelism();

/** Workers and their threads are still starting after the first login, which must not count as a load's cost. */
export async function settle(bench: Bench, server: Server, tls = false): Promise<void> {
  await delay(bench.scale(1500, 100));
  await timeLoad(bench, server, { job: "retr", clients: EVERY_WORKER, size: 2 * MB, tls });
  await timeLoad(bench, server, { job: "list", clients: EVERY_WORKER, size: 50, tls });
}

/** Single downloads differ by up to twice, so it takes many turns to see a tenth. */
async function downloadSpeeds(bench: Bench, servers: Server[]): Promise<number[]> {
  const contenders = servers.map((server, at): [string, Contender] => [
    String(at),
    (verify) => measure(bench, server, COMPARISONS["retr-1"], verify),
  ]);
  const outcomes = await takeTurns({ ...bench, runs: bench.runs * bench.scale(7, 1) }, new Map(contenders));
  return [...outcomes.values()].map((outcome) => {
    if (outcome instanceof Error) throw outcome;
    return outcome;
  });
}

export function connections(bench: Bench): Promise<Finding[]> {
  const [clients, rounds] = [10, bench.scale(1000, 2)];
  async function besideIdle(server: Server, twin: Server): Promise<Finding[]> {
    await Promise.all([settle(bench, server), settle(bench, twin)]);
    const children = childrenOf(server.pid);
    const workers = (children.length > 0 ? children : [server.pid]).map((pid) => ({ pid, idle: descriptorsOf(pid) }));
    const before = memoryOf(server.pid);
    return whileHeld(bench, server, { job: "hold", clients, rounds }, async (): Promise<Finding[]> => {
      const each = (memoryOf(server.pid) - before) / (clients * rounds);
      const shares = workers.map(({ pid, idle }) => descriptorsOf(pid) - idle);
      const [meanwhile = NaN, alone = NaN] = await downloadSpeeds(bench, [server, twin]);
      return [
        ["on the emptiest worker", Math.min(...shares), "connections"],
        ["on the fullest worker", Math.max(...shares), "connections"],
        ["memory for each", each / 1000, "KB"],
        ["a download meanwhile", meanwhile, "MB/s"],
        ["share of its speed on an idle server", (100 * meanwhile) / alone, "%"],
      ];
    });
  }
  return withServer(bench, hawser(), (server) => withServer(bench, hawser(), (twin) => besideIdle(server, twin)));
}

export async function longListing(bench: Bench): Promise<Finding[]> {
  const list = (size: number) =>
    withServer(bench, hawser(), async (server) => {
      await settle(bench, server);
      const peak = watchPeak(server.pid);
      const seconds = await repeat(bench, () => timeLoad(bench, server, { job: "list", size }, 4 * bench.limit));
      const label = `${size.toLocaleString("en")} entries`;
      const findings: Finding[] = [
        [`${label}: time`, seconds * 1000, "ms"],
        [`${label}: peak memory added, over all workers`, peak() / MB, "MB"],
      ];
      return { seconds, findings };
    });
  const [short, long] = [await list(bench.scale(50_000, 50)), await list(bench.scale(500_000, 500))];
  return [...short.findings, ...long.findings, ["time for ten times the entries", long.seconds / short.seconds, "×"]];
}

export async function responsiveness(bench: Bench): Promise<Finding[]> {
  const user = { name: "ada", password: crypto.randomUUID() };
  const users = [{ name: user.name, password: await hashPassword(user.password), home: bench.files.root }];
  const listing: Load = { job: "list", size: bench.scale(500_000, 500) };
  const hashed = bench.scale(1000 * MB, 2 * MB);
  const hashing: Load = { job: "hash", size: hashed };
  for (const load of [listing, hashing]) prepare(bench, load);
  const digest = bench.files.sha256(hashed);
  const limit = 4 * bench.limit;
  return withServer(bench, hawser({ users }), async (server) => {
    await settle(bench, server);
    const jobs = {
      "the long listing": () => timeLoad(bench, server, listing, limit),
      "the argon2 logins": () => timeLoad(bench, server, { job: "login", clients: bench.scale(200, 1), user }, limit),
      async "the HASH"() {
        const [, reply = ""] = await finish(startLoad(bench, server, hashing, limit));
        if (!reply.toLowerCase().includes(digest)) throw new Error(`wrong digest: ${reply}`);
      },
    };
    const together = () => Promise.all(Object.values(jobs).map(async (job) => void (await job())));
    const findings: Finding[] = [];
    for (const [label, job] of Object.entries({ ...jobs, "all three": together })) {
      const probe = startLoad(bench, server, { job: "noop", clients: EVERY_WORKER }, 2 * limit);
      await probe.firstLine();
      await job();
      const [, seconds] = await finish(probe);
      findings.push([`NOOP's 99th percentile during ${label}`, Number(seconds) * 1000, "ms"]);
    }
    return findings;
  });
}

export async function stalledDownloads(bench: Bench): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const tls of [false, true]) {
    const label = tls ? "TLS" : "clear text";
    const load: Load = {
      job: "stall",
      clients: bench.scale(10, 2),
      rounds: bench.scale(100, 1),
      size: large(bench),
      tls,
    };
    await withServer(bench, hawser(), async (server) => {
      await settle(bench, server, tls);
      const [threads, memory] = [threadsOf(server.pid), memoryOf(server.pid)];
      const added = () => (memoryOf(server.pid) - memory) / MB;
      await whileHeld(bench, server, load, async () => {
        // Two readings show whether it is still growing.
        await delay(bench.scale(3000, 50));
        findings.push([`${label}: memory added`, added(), "MB"]);
        await delay(bench.scale(5000, 50));
        findings.push([`${label}: memory added, five seconds later`, added(), "MB"]);
        findings.push([`${label}: threads added`, threadsOf(server.pid) - threads, "threads"]);
      });
    });
  }
  return findings;
}
