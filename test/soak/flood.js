// Fills one worker with clients that do not read, under a capped heap, and checks that it still serves another user.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { hashPassword } from "@hawser/auth";
import { Connection } from "./connection.js";

const MAIN = fileURLToPath(new URL("../../apps/cli/dist/main.js", import.meta.url));
const [HEAP, EACH_KIND, ENTRIES, AT_ONCE] = [256, 3332, 50_000, 50];

const folder = mkdtempSync(join(tmpdir(), "hawser-flood-"));
const home = join(folder, "home");
mkdirSync(join(home, "large"), { recursive: true });
for (let at = 0; at < ENTRIES; at++) writeFileSync(join(home, "large", String(at).padEnd(100, "x")), "");
writeFileSync(join(home, "small"), Buffer.alloc(1_000_000));
writeFileSync(join(home, "big"), "");
truncateSync(join(home, "big"), 1024 ** 3);

const hashed = await hashPassword("other");
const users = [
  { name: "flood", password: "flood", home },
  { name: "hashed", password: hashed, home },
  { name: "other", password: "other", home },
];
const [listen, limits] = [
  { host: "127.0.0.1", port: 0 },
  { idleTimeout: "1h", loginTimeout: "1h", stallTimeout: "1h" },
];
const config = { listen, limits, users, workers: 1, stateDir: "state", tls: { ecdhCurve: "X25519" } };
writeFileSync(join(folder, "hawser.yaml"), JSON.stringify(config));

const server = spawn(process.execPath, [`--max-old-space-size=${HEAP}`, MAIN, "-c", join(folder, "hawser.yaml")], {
  stdio: ["ignore", "pipe", "inherit"],
});
process.on("exit", () => {
  server.kill("SIGKILL");
  rmSync(folder, { recursive: true, force: true });
});
const port = await new Promise((resolve) => {
  createInterface({ input: server.stdout }).on("line", (line) => {
    if (line.includes('"listening"')) resolve(JSON.parse(line).port);
  });
});
const workerNow = () => Number(readFileSync(`/proc/${server.pid}/task/${server.pid}/children`, "utf8"));
const worker = workerNow();
const ca = readFileSync(join(folder, "state", "self-signed.pem"));

async function logIn(name, options) {
  const ftp = new Connection({ port, ...options });
  await ftp.logIn(name, name);
  return ftp;
}

/** Resolves to whether the transfer was let in. */
async function leaveUnread(command, options) {
  const ftp = await logIn("flood", options);
  try {
    (await ftp.begin(command)).data.pause();
    return true;
  } catch (error) {
    if (!/ got 450 |ECONNRESET|disconnected before/.test(error.message)) throw error;
    return false;
  }
}

async function guess(number) {
  const socket = connect({ host: "127.0.0.1", port, localAddress: `127.0.0.${2 + (number % 4)}` });
  await once(socket, "data");
  socket
    .on("error", () => {})
    .resume()
    .write(`USER hashed\r\nPASS ${"x".repeat(500)}\r\n`);
  return true;
}

async function many(what, begin) {
  let [started, admitted] = [0, 0];
  async function work() {
    while (started < EACH_KIND) if (await begin(started++)) admitted++;
  }
  await Promise.all(Array.from({ length: AT_ONCE }, work));
  const peak = /VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${worker}/status`, "utf8"))[1];
  console.log(`${EACH_KIND} ${what}: ${admitted} begun. The worker's peak so far is ${Math.round(peak / 1024)} MB.`);
}

await many("unread listings", () => leaveUnread("LIST large"));
await many("stalled TLS downloads", () => leaveUnread("RETR big", { ca }));
await many("password guesses", guess);

const began = performance.now();
const other = await logIn("other", { ca });
const lines = String(await other.download("NLST large")).split("\r\n").length - 1;
const { length } = await other.download("RETR small");
const passed = lines === ENTRIES && length === 1_000_000 && workerNow() === worker;
console.log(
  `Another user listed ${lines} names and fetched ${length} bytes in ${Math.round(performance.now() - began)} ms.`,
);
process.exit(passed ? 0 : 1);
