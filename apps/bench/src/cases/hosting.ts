// The cases that every server runs as hosts run it, with a user for each client.
import { hostedHawser } from "../servers/hosted.js";
import type { ServerSpec } from "../servers/server.js";
import type { Bench } from "../system/context.js";
import { INCOMING, USERS } from "../system/homes.js";
import type { Load } from "../system/load.js";
import { watchThreads } from "../system/usage.js";
import { measure, serveInTurns, type Comparison } from "./comparison.js";
import type { Outcome } from "./turns.js";

const [KIB, MIB] = [2 ** 10, 2 ** 20];

type HostedLoad = Load & Required<Pick<Load, "clients" | "rounds" | "size">>;

function pathFor(bench: Bench, { job, clients, size }: HostedLoad): string {
  if (job === "list") return bench.homes().folder(clients, size);
  return job === "retr" ? bench.homes().file(clients, size) : INCOMING;
}

const hosted = (unit: Comparison["unit"], full: HostedLoad) => ({
  unit,
  load(bench: Bench): HostedLoad {
    const load = bench.quick ? { ...full, clients: 3, rounds: 2, size: Math.min(full.size, MIB) } : full;
    return { ...load, user: USERS, path: pathFor(bench, load) };
  },
});

export const HOSTING = {
  visits: hosted("visits/s", { job: "visit", clients: 16, rounds: 25, size: 256 * KIB }),
  "tls-visits": hosted("visits/s", { job: "visit", tls: true, clients: 16, rounds: 10, size: 256 * KIB }),
  "sites-up": hosted("files/s", { job: "stor", clients: 48, rounds: 100, size: 8 * KIB }),
  "sites-down": hosted("files/s", { job: "retr", clients: 48, rounds: 100, size: 8 * KIB }),
  "sites-list": hosted("listings/s", { job: "list", clients: 48, rounds: 25, size: 200 }),
  backups: hosted("MB/s", { job: "stor", clients: 4, rounds: 1, size: 256 * MIB }),
  "tls-backups": hosted("MB/s", { job: "stor", tls: true, clients: 4, rounds: 1, size: 128 * MIB }),
  "tls-media": hosted("MB/s", { job: "retr", tls: true, clients: 16, rounds: 2, size: 16 * MIB }),
} satisfies Record<string, Comparison>;

/** A peer has no compiler to warm, and a whole warm-up of the slow ones would add over a minute. */
const shortened = (comparison: Comparison): Comparison => ({
  unit: comparison.unit,
  load(bench) {
    const load = comparison.load(bench);
    return { ...load, rounds: Math.ceil((load.rounds ?? 1) / 5) };
  },
});

/** `threads` is the most that Hawser had during `sites-up`, and 0 in the other cases. */
export async function compareHosted(
  bench: Bench,
  peers: ServerSpec[],
  comparison: Comparison,
): Promise<{ outcomes: Map<string, Outcome>; threads: number }> {
  let threads = 0;
  const outcomes = await serveInTurns(bench, [hostedHawser, ...peers], (server, warmUp, spec) => {
    if (spec !== hostedHawser) return measure(bench, server, warmUp ? shortened(comparison) : comparison, warmUp);
    const run = () => measure(bench, server, comparison, warmUp);
    if (comparison !== HOSTING["sites-up"]) return run();
    return watchThreads(server.pid, (count) => (threads = Math.max(threads, count)), run);
  });
  return { outcomes, threads };
}
