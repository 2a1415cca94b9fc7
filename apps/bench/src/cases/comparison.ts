// The cases that every server runs.
import { MB } from "../bench.js";
import { startServer, type ServerSpec, type Server } from "../servers/server.js";
import type { Bench } from "../system/context.js";
import { timeLoad, whileHeld, type Load } from "../system/load.js";
import { memoryOf } from "../system/usage.js";
import { takeTurns, type Contender, type Outcome } from "./turns.js";

export const SMALL = 4096;
export const large = (bench: Bench): number => bench.scale(512 * MB, 2 * MB);

export interface Comparison {
  /** `MB` is memory, where less is better. */
  unit: "MB/s" | "files/s" | "logins/s" | "visits/s" | "entries/s" | "listings/s" | "MB";
  load(bench: Bench): Load;
}

const one = (job: Load["job"], rounds: number, tls = false): Comparison => ({
  unit: "MB/s",
  load: (bench) => ({ job, tls, rounds: bench.scale(rounds, 1), size: large(bench) }),
});
const crowd = (job: Load["job"]): Comparison => ({
  unit: "MB/s",
  load: (bench) => ({ job, clients: bench.scale(300, 3), size: bench.scale(10 * MB, MB / 10) }),
});
const many = (job: Load["job"], rounds: number, tls = false): Comparison => ({
  unit: job === "login" ? "logins/s" : "files/s",
  load: (bench) => ({ job, tls, clients: bench.scale(16, 2), rounds: bench.scale(rounds, 2), size: SMALL }),
});

export const COMPARISONS = {
  "retr-1": one("retr", 4),
  "stor-1": one("stor", 2),
  "retr-300": crowd("retr"),
  "stor-300": crowd("stor"),
  "retr-small": many("retr", 150),
  "stor-small": many("stor", 150),
  "retr-sustained": many("retr", 1500),
  login: many("login", 60),
  "list-50k": { unit: "entries/s", load: (bench) => ({ job: "list", rounds: 2, size: bench.scale(50_000, 50) }) },
  "tls-retr-1": one("retr", 2, true),
  "tls-stor-1": one("stor", 1, true),
  "tls-small": many("retr", 40, true),
  "memory-1000": { unit: "MB", load: (bench) => ({ job: "hold", clients: 10, rounds: bench.scale(100, 1) }) },
} satisfies Record<string, Comparison>;

export async function measure(bench: Bench, server: Server, comparison: Comparison, verify: boolean): Promise<number> {
  const load = { ...comparison.load(bench), verify };
  if (comparison.unit === "MB") return whileHeld(bench, server, load, () => Promise.resolve(memoryOf(server.pid) / MB));
  const { clients = 1, rounds = 1, size = 0 } = load;
  const each = comparison.unit === "MB/s" ? size / MB : comparison.unit === "entries/s" ? size : 1;
  return (clients * rounds * each) / (await timeLoad(bench, server, load));
}

export const compare = (bench: Bench, specs: ServerSpec[], comparison: Comparison): Promise<Map<string, Outcome>> =>
  serveInTurns(bench, specs, (server, verify) => measure(bench, server, comparison, verify));

/** Starts each server afresh, and lets them take turns at `run`. */
export async function serveInTurns(
  bench: Bench,
  specs: ServerSpec[],
  run: (server: Server, warmUp: boolean, spec: ServerSpec) => Promise<number>,
): Promise<Map<string, Outcome>> {
  const servers: Server[] = [];
  const contenders = new Map<string, Contender>();
  for (const spec of specs) {
    try {
      const server = await startServer(bench, spec);
      servers.push(server);
      contenders.set(spec.name, (warmUp) => run(server, warmUp, spec));
    } catch (error) {
      contenders.set(spec.name, () => Promise.reject(error as Error));
    }
  }
  const outcomes = await takeTurns(bench, contenders);
  for (const server of servers) await server.stop();
  return outcomes;
}

/** The first contender against the best of the others. Above 1, it is ahead. */
export function ratioOf(outcomes: Map<string, Outcome>, { unit }: Comparison): number | undefined {
  const [ours, ...others] = outcomes.values();
  const theirs = others.filter((outcome) => typeof outcome === "number");
  if (typeof ours !== "number" || theirs.length === 0) return undefined;
  return unit === "MB" ? Math.min(...theirs) / ours : ours / Math.max(...theirs);
}
