// The built command under soak, and what /proc says of it.
import { spawn } from "node:child_process";
import { randomInt } from "node:crypto";
import { once } from "node:events";
import { mkdirSync, readdirSync, readFileSync, readlinkSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";

const MAIN = fileURLToPath(new URL("../../apps/cli/dist/main.js", import.meta.url));
// V8 otherwise doubles it at a moment of its own choosing, which looks like 16 MB of growth.
const FULL_YOUNG_GENERATION = "--min-semi-space-size=16";
// A dying worker can still accept a connection.
const DYING_TIME = 1000;

function descriptorsOf(pid) {
  return readdirSync(`/proc/${pid}/fd`).flatMap((number) => {
    try {
      return [readlinkSync(`/proc/${pid}/fd/${number}`)];
    } catch {
      return [];
    }
  });
}

const megabytesOf = (pid) => Number(/VmRSS:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))[1]) / 1024;

export async function startServer(folder, workerCount, { cert, key }) {
  const [home, config] = [join(folder, "home"), join(folder, "hawser.yaml")];
  mkdirSync(home, { recursive: true });
  writeFileSync(join(folder, "cert.pem"), cert);
  writeFileSync(join(folder, "key.pem"), key);
  const users = [{ name: "soak", password: "soak", home, permissions: "elradfmw" }];
  const [listen, tls] = [
    { host: "127.0.0.1", port: 0 },
    { cert: "cert.pem", key: "key.pem" },
  ];
  writeFileSync(config, JSON.stringify({ listen, tls, users, workers: workerCount }));

  const child = spawn(process.execPath, [FULL_YOUNG_GENERATION, MAIN, "-c", config], {
    stdio: ["ignore", "pipe", "pipe"],
  });
  child.stderr.pipe(process.stderr);
  process.on("exit", () => child.kill("SIGKILL"));
  const ended = once(child, "exit");
  const traffic = { steps: 0, uploads: 0, bytes: 0, replacements: 0, resumes: 0, droppedLinks: 0 };
  const tally = { ...traffic, kills: 0, reloads: 0, cutByKills: 0, failures: 0 };
  const killed = new Set();
  function fail(reason) {
    tally.failures++;
    console.error(`FAILED, ${basename(folder)}: ${reason}`);
  }
  let lastKill = 0;

  const port = await new Promise((resolve, reject) => {
    void ended.then(() => reject(new Error("The server did not start. Is it built?")));
    createInterface({ input: child.stdout }).on("line", (line) => {
      const entry = JSON.parse(line);
      if (entry.startup === "listening") resolve(entry.port);
      if (entry.msg?.startsWith("Reloaded")) tally.reloads++;
      const isError = entry.level >= 50 || entry.level === "error" || entry.level === "fatal";
      if (isError && !killed.has(entry.worker)) fail(`The server logged ${line}`);
    });
  });
  const workers = () =>
    readFileSync(`/proc/${child.pid}/task/${child.pid}/children`, "utf8").split(" ").filter(Boolean).map(Number);

  return {
    home,
    port,
    ca: cert,
    tally,
    fail,
    pid: child.pid,
    workers,
    killedSince: (time) => lastKill >= time - DYING_TIME,
    killWorker() {
      const running = workers();
      const worker = running[randomInt(running.length)];
      lastKill = Date.now();
      killed.add(worker);
      tally.kills++;
      process.kill(worker, "SIGKILL");
    },
    reload: () => child.kill("SIGHUP"),
    measure: (pid) => ({ megabytes: megabytesOf(pid), descriptors: descriptorsOf(pid).length }),
    /** The sockets, and the files of the shared folder, that its processes hold. */
    held() {
      const targets = [child.pid, ...workers()].flatMap(descriptorsOf);
      const count = (prefix) => targets.filter((target) => target.startsWith(prefix)).length;
      return { workers: workers().length, sockets: count("socket:"), files: count(home) };
    },
    async stop() {
      child.kill("SIGTERM");
      const [code, signal] = await ended;
      if (code !== 0) fail(`The server ended with ${code ?? signal}.`);
    },
  };
}
