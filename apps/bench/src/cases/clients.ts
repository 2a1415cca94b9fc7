// Hawser's client beside others, against vsftpd.
import { appendFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { MB } from "../bench.js";
import { HAWSER } from "../paths.js";
import { obstacleTo, vsftpd } from "../servers/peers.js";
import { withServer, type Server } from "../servers/server.js";
import type { Bench } from "../system/context.js";
import { run, succeeds, type Command } from "../system/processes.js";
import { large, SMALL } from "./comparison.js";
import { sideBySide, Unavailable, type Finding } from "./finding.js";
import { takeTurns, type Contender } from "./turns.js";

const CONNECTIONS = "4";
const LIBRARIES = fileURLToPath(new URL("client-process.js", import.meta.url));

interface Copy {
  action: string;
  uploads: boolean;
  port: number;
  from: string;
  to: string;
}

interface Contest {
  actions: [download: string, upload: string];
  /** The program that must be installed. */
  rival: string;
  /** A shared file or folder, and what it holds. */
  source: string;
  count: number;
  size: number;
  /** A command that prints nothing is timed from outside, with its start-up. */
  commands(copy: Copy): Record<string, Command>;
}

const library = (name: string, { action, port, from, to }: Copy): Command => [
  process.execPath,
  LIBRARIES,
  name,
  action,
  String(port),
  from,
  to,
];
const urlOf = (port: number, path: string) => `ftp://127.0.0.1:${port}/${path}`;

export async function secondsOf(server: Server, command: Command, limit: number): Promise<number> {
  const began = performance.now();
  const output = await run(server.network.inside(command), limit);
  return Number(output) || (performance.now() - began) / 1000;
}

/**
 * A virtual machine may hand large blocks of free memory back to its host, and is then slow to fill them again.
 * Whichever contender came next would pay for that. So this frees room for a copy in gaps too small to be handed back.
 */
async function withWarmMemory<T>(folder: string, size: number, use: () => Promise<T>): Promise<T> {
  const [gaps, spacers] = [join(folder, "gaps"), join(folder, "spacers")];
  const block = Buffer.alloc(256 * 1024);
  for (let written = 0; written < size * 1.25; written += block.length) {
    for (const file of [gaps, spacers]) appendFileSync(file, block);
  }
  rmSync(gaps);
  try {
    return await use();
  } finally {
    rmSync(spacers);
  }
}

/** Throws unless vsftpd and this client can run. */
export function requireRival(rival: string): void {
  const obstacle = obstacleTo(vsftpd);
  if (obstacle) throw new Unavailable(obstacle);
  if (!succeeds([rival, "--version"]))
    throw new Unavailable(`${rival} is not installed: sudo apt-get install ${rival}`);
}

function hold(bench: Bench, contest: Contest): Promise<Finding[]> {
  const { actions, rival, source, count, size } = contest;
  requireRival(rival);
  const { files } = bench;
  const [target, work, unit] = count === 1 ? ["incoming/copy", size / MB, "MB/s"] : ["incoming", count, "files/s"];
  return withServer(bench, vsftpd, async (server) => {
    const findings: Finding[] = [];
    for (const action of actions) {
      const uploads = action === actions[1];
      const [from, to] = uploads ? [join(files.root, source), target] : [source, join(files.root, target)];
      const contenders = new Map<string, Contender>();
      for (const [name, command] of Object.entries(
        contest.commands({ action, uploads, port: server.port, from, to }),
      )) {
        contenders.set(name, (verify) =>
          files.withIncoming(async (folder) => {
            const seconds = await secondsOf(server, command, bench.limit);
            files.check(folder, count, size, verify);
            return work / seconds;
          }),
        );
      }
      const outcomes = await withWarmMemory(files.work, count * size, () => takeTurns(bench, contenders));
      findings.push(...sideBySide(action, outcomes, unit));
    }
    return findings;
  });
}

export function largeFiles(bench: Bench): Promise<Finding[]> {
  const size = large(bench);
  return hold(bench, {
    actions: ["download", "upload"],
    rival: "curl",
    source: bench.files.file(size),
    count: 1,
    size,
    commands: (copy) => ({
      Hawser: library("hawser", copy),
      "basic-ftp": library("basic-ftp", copy),
      curl: [
        "curl",
        "--disable",
        "--silent",
        "--show-error",
        "--noproxy",
        "*",
        "--write-out",
        "%{time_total}",
        ...(copy.uploads ? ["-T", copy.from, urlOf(copy.port, copy.to)] : ["-o", copy.to, urlOf(copy.port, copy.from)]),
      ],
    }),
  });
}

/** With `ca`, both clients require TLS for commands and data, and check the server against that certificate. */
export function mirrorCommands(copy: Omit<Copy, "action">, host = "127.0.0.1", ca?: string): Record<string, Command> {
  const { uploads, port, from, to } = copy;
  const site = `${ca ? "ftpes" : "ftp"}://${host}:${port}`;
  const ends = uploads ? [from, `${site}/${to}`] : [`${site}/${from}`, to];
  const flags = ["--connections", CONNECTIONS, ...(ca ? ["--ca", ca] : [])];
  const script = [
    ca ? `set ftp:ssl-force yes; set ftp:ssl-protect-data yes; set ssl:ca-file "${ca}"` : "set ftp:ssl-allow no",
    'set ftp:proxy ""; set xfer:log no',
    // Without a user's name, lftp stays in clear text whatever is set.
    `open -u ftp,x ftp://${host}:${port}/`,
    `mirror ${uploads ? "--reverse" : ""} --no-perms --parallel=${CONNECTIONS} "${from}" "${to}"`,
  ];
  return {
    "hawser mirror": [process.execPath, HAWSER, "mirror", ...flags, ...ends],
    lftp: ["lftp", "--norc", "-c", script.join("; ")],
  };
}

export function mirror(bench: Bench): Promise<Finding[]> {
  const count = bench.scale(2000, 8);
  return hold(bench, {
    actions: ["mirror down", "mirror up"],
    rival: "lftp",
    source: bench.files.folder(count, SMALL),
    count,
    size: SMALL,
    commands: mirrorCommands,
  });
}
