// Drives the load generator in ../../load.
import type { Bench } from "./context.js";
import type { Network } from "./network.js";
import { start, type Running } from "./processes.js";

export interface Load {
  /**
   * `await` logs in as soon as the port is open. `hold` keeps logins open, and `stall` downloads that it does not read.
   * `noop` prints the worst client's 99th percentile when its input ends. `visit` logs in, uploads a file and quits.
   */
  job: "retr" | "stor" | "list" | "hash" | "login" | "visit" | "await" | "hold" | "stall" | "noop";
  clients?: number;
  /** How often each client does the job. */
  rounds?: number;
  /** A file's bytes, or a listing's entries. */
  size?: number;
  tls?: boolean;
  /** Check every byte as well as the length. */
  verify?: boolean;
  /** With `numbered`, each client adds its number to the name. */
  user?: { name: string; password: string; numbered?: boolean };
  /** What to work on, if not one of the shared files. */
  path?: string;
}

export interface Target {
  network: Network;
  port: number;
}

/** Makes the files that the load needs, and returns their path on the server. */
export function prepare({ files }: Bench, { job, size = 0 }: Load): string {
  if (job === "list") return files.folder(size);
  return job === "retr" || job === "stall" || job === "hash" ? files.file(size) : "incoming";
}

export function startLoad(bench: Bench, { network, port }: Target, load: Load, limit = bench.limit): Running {
  const { job, clients = 1, rounds = 1, size = 0, tls = false, verify = false } = load;
  const { name, password, numbered = false } = load.user ?? { name: "anonymous", password: "bench@example.org" };
  const switches = [tls, verify, numbered].map(Number);
  const values = [port, job, clients, rounds, load.path ?? prepare(bench, load), size, name, password, ...switches];
  return start(network.inside([bench.generator, ...values.map(String), bench.files.patternFile]), limit);
}

/** Lets a load end, and returns its lines. */
export async function finish(running: Running): Promise<string[]> {
  running.endInput();
  return (await running.ended).trim().split("\n");
}

/** Runs a load, checks what it moved, and returns the seconds that it took. */
export async function timeLoad(bench: Bench, target: Target, load: Load, limit?: number): Promise<number> {
  const time = async () => Number((await finish(startLoad(bench, target, load, limit)))[0]);
  if (load.job !== "stor" && load.job !== "visit") return time();
  const { clients = 1, rounds = 1, size = 0, verify = false } = load;
  async function timeUploads(folders: string[]): Promise<number> {
    const seconds = await time();
    for (const folder of folders) bench.files.check(folder, (clients * rounds) / folders.length, size, verify);
    return seconds;
  }
  if (load.user?.numbered) return bench.homes().withIncoming(clients, timeUploads);
  return bench.files.withIncoming((folder) => timeUploads([folder]));
}

/** Runs `during` while a load of `hold` or `stall` has all of its connections open. */
export async function whileHeld<T>(bench: Bench, target: Target, load: Load, during: () => Promise<T>): Promise<T> {
  const running = startLoad(bench, target, load, bench.limit * (bench.runs + 1));
  try {
    await running.firstLine();
    const result = await during();
    await finish(running);
    return result;
  } finally {
    await running.stop();
  }
}
