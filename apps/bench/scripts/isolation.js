// Measures what a slow back end costs other users, and the memory that large transfers take. Linux, with gcc.
// node apps/bench/scripts/isolation.js [latency | memory [PART OF A LABEL]]
import { execFileSync, fork } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Readable, Writable } from "node:stream";
import { setTimeout as delay } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { connect } from "../../../packages/client/dist/index.js";
import { BLOCK, pacer, TOTAL } from "./isolation-back-ends.js";

const STUCK = 50;
const ROUNDS = 20;
const LONGEST_SCENE = 180_000;

const beside = (path) => fileURLToPath(new URL(path, import.meta.url));
const folder = mkdtempSync(join(tmpdir(), "hawser-isolation-"));
process.on("exit", () => rmSync(folder, { recursive: true, force: true }));

/** Runs a scene against a server process of its own. */
async function withServer(env, scene) {
  const child = fork(beside("isolation-server.js"), [folder], {
    env: { ...process.env, ...env },
    stdio: ["ignore", "inherit", env.LD_PRELOAD ? "ignore" : "inherit", "ipc"],
    timeout: LONGEST_SCENE,
    killSignal: "SIGKILL",
  });
  const [port] = await once(child, "message");
  const clients = [];
  async function logIn(name) {
    const ftp = await connect(`ftp://${name}:x@127.0.0.1:${port}`);
    clients.push(ftp);
    return ftp;
  }
  const megabytes = (field) =>
    (Number(new RegExp(`${field}:\\s*(\\d+)`).exec(readFileSync(`/proc/${child.pid}/status`, "utf8"))[1]) * 1024) / 1e6;
  try {
    return await scene(logIn, megabytes);
  } finally {
    for (const ftp of clients) ftp.destroy();
    child.kill("SIGKILL");
  }
}

async function visit(logIn, times) {
  async function timed(step, work) {
    const start = performance.now();
    const result = await work();
    (times[step] ??= []).push(performance.now() - start);
    return result;
  }
  const ftp = await timed("login", () => logIn("ada"));
  await timed("listing", () => ftp.names("/"));
  await timed("download", () => ftp.read("large"));
  await ftp.close();
}

async function latency(label, env, userOf, file) {
  await withServer(env, async (logIn, megabytes) => {
    await visit(logIn, {});
    for (let index = 0; userOf && index < STUCK; index++) (await logIn(userOf(index))).read(file).catch(() => {});
    await delay(500);
    const times = {};
    for (let round = 0; round < ROUNDS; round++) await visit(logIn, times).then(() => delay(50));
    const figures = Object.entries(times).map(([step, all]) => {
      all.sort((a, b) => a - b);
      return `${step} ${all[ROUNDS / 2].toFixed(1)} / ${all.at(-1).toFixed(0)}`;
    });
    console.log(`${label}: median / worst ms: ${figures.join(", ")}; server ${megabytes("VmRSS").toFixed(0)} MB`);
  });
}

async function memory(label, user, transfer) {
  if (!label.includes(process.argv[3] ?? "")) return;
  await withServer({}, async (logIn, megabytes) => {
    const ftp = await logIn(user);
    // Starts the storage's thread, whose cost does not depend on the transfer.
    await ftp.names("/");
    const before = megabytes("VmRSS");
    const start = performance.now();
    const { bytes } = await transfer(ftp);
    if (bytes !== TOTAL) throw new Error(`${label}: only ${bytes} bytes passed.`);
    console.log(
      `${label}: ${(megabytes("VmHWM") - before).toFixed(0)} MB added, in ${((performance.now() - start) / 1000).toFixed(0)} s`,
    );
  });
}

function slowDownload(ftp) {
  const pace = pacer();
  function write(chunk, _encoding, done) {
    const pause = pace(chunk.length);
    if (pause > 0) setTimeout(() => done(), pause);
    else done();
  }
  return ftp.download("huge", new Writable({ write }));
}

const fastUpload = (ftp) =>
  ftp.upload(Readable.from(Array.from({ length: TOTAL / BLOCK.length }, () => BLOCK)), "huge");

for (const user of ["ada", ...Array.from({ length: STUCK }, (_, index) => `hung${index}`)]) {
  mkdirSync(join(folder, user));
  for (const [name, size] of Object.entries({ small: 1000, large: 1_000_000, huge: TOTAL })) {
    writeFileSync(join(folder, user, name), "");
    truncateSync(join(folder, user, name), size);
    if (user !== "ada") writeFileSync(join(folder, user, `${name}.hang`), "");
  }
}

if (process.argv[2] !== "memory") {
  const shim = { LD_PRELOAD: join(folder, "hang.so"), UV_USE_IO_URING: "0" };
  execFileSync("gcc", ["-shared", "-fPIC", "-o", shim.LD_PRELOAD, beside("../../../test/storage/hang.c"), "-ldl"]);
  await latency("nobody stuck", shim);
  await latency("reads of two seconds", shim, () => "sluggish", "huge");
  for (const roots of [1, 5, STUCK]) {
    const userOf = (index) => `hung${index % roots}`;
    await latency(`reads hang in ${roots} roots`, shim, userOf, "small");
  }
}
if (process.argv[2] !== "latency") {
  await memory("disk to a slow client", "ada", slowDownload);
  await memory("own storage to a slow client", "paced", slowDownload);
  await memory("threaded storage to a slow client", "threaded", slowDownload);
  await memory("into a slow storage", "paced", fastUpload);
  await memory("into a slow threaded storage", "threaded", fastUpload);
}
