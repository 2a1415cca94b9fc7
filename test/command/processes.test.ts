import { randomBytes } from "node:crypto";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { sendSome } from "../server/suites/uploads.js";
import { MIB } from "../support/bytes.js";
import { hiddenFiles, makeFolder } from "../support/folders.js";
import { CHECKOUT, isRunning, MAIN, serving, startConfigured, startHawser } from "../support/hawser.js";
import { freePorts } from "../support/ports.js";
import { launch, run } from "../support/processes.js";
import { needs } from "../support/programs.js";
import { eventually } from "../support/waiting.js";

const greetings = async (server, count, options) =>
  (await Promise.all(Array.from({ length: count }, () => server.connect(options)))).map(
    ({ greeting }) => greeting.code,
  );
const admitted = (codes) => codes.filter((code) => code === 220).length;

test("npm start runs a worker per CPU, and SIGTERM reaches it", async () => {
  // The tests' own run has built everything, and building again would disturb the others.
  const args = ["start", "--ignore-scripts", "--", "-i", "127.0.0.1", "-p", 0, "-d", makeFolder()];
  const server = await serving(launch("npm", args, { cwd: CHECKOUT }));
  onTestFinished(() => void (isRunning(server.pid) && process.kill(server.pid, "SIGKILL")));
  const family = [server.pid, ...server.workers()];
  expect(family).toHaveLength(availableParallelism() + 1);
  server.child.kill("SIGTERM");
  expect(await server.ended).toBe(0);
  expect(family.filter(isRunning)).toEqual([]);
});

test.for([
  ["workers: 1", 1],
  ["concurrency: async", 0],
])("the worker that starts before the configuration is read is used or ended (%s)", async ([yaml, count]) => {
  const server = await startConfigured(`${yaml}\nanonymous: { home: home }`);
  expect(server.workers()).toHaveLength(count);
  await (await server.logIn()).expect("PWD", 257);
  expect(server.workers()).toHaveLength(count);
});

test("a server module that fails is tried by one worker only", async () => {
  const folder = makeFolder({
    "module.mjs": `throw new Error("Broken.");`,
    "primary.mjs": `import cluster from "node:cluster";
      import { startCluster } from ${JSON.stringify(join(CHECKOUT, "packages/cluster/dist/index.js"))};
      cluster.on("fork", () => console.log("fork"));
      await startCluster({ module: new URL("module.mjs", import.meta.url), workers: 3, listen: { host: "127.0.0.1", port: 0 } })
        .catch(({ message }) => console.log(message));`,
  });
  expect((await run(process.execPath, [join(folder, "primary.mjs")])).stdout).toBe("fork\nBroken.\n");
});

test("connection limits are exact over all workers", async () => {
  const server = await startHawser(["--workers", 3, "--max-cons", 25, "--max-cons-per-ip", 20]);
  expect(admitted(await greetings(server, 60))).toBe(20);
  expect(admitted(await greetings(server, 60, { localAddress: "127.0.0.2" }))).toBe(5);
});

test("killed workers are replaced, on the same port and with their slots free", async () => {
  const server = await startHawser(["--workers", 2, "--max-cons", 5]);
  expect(admitted(await greetings(server, 5))).toBe(5);
  for (const worker of server.workers()) process.kill(worker, "SIGKILL");
  await server.logged(({ msg }) => msg === "A new worker is listening", 2);
  expect(admitted(await greetings(server, 10))).toBe(5);

  process.kill(server.workers()[0], "SIGKILL");
  await server.logged(({ msg }) => msg === "A new worker is listening", 3);
  expect(server.log().flatMap(({ wait }) => wait ?? [])).toEqual([100, 100, 200]);
});

test("a passive range of two ports serves three workers", async () => {
  const { from, to } = await freePorts(2);
  const server = await startHawser(["--workers", 3, "-r", `${from}-${to}`], { files: { f: "x" } });
  for (const ftp of await Promise.all(Array.from({ length: 12 }, () => server.logIn())))
    expect(await ftp.text("RETR f")).toBe("x");
});

test.each([
  ["SIGTERM", "pre-fork"],
  ["SIGINT", "async"],
])("%s lets a transfer finish under %s", async (signal, model) => {
  const server = await startHawser(["-w", "--concurrency", model]);
  const [ftp, idle] = [await server.logIn(), await server.logIn()];
  const data = await sendSome(ftp, "STOR f", "half");
  server.child.kill(signal);
  await idle.expectNext(421);
  data.end(" and half");
  await ftp.expectNext(226);
  expect(await server.ended).toBe(0);
  expect(readFileSync(join(server.home, "f"), "utf8")).toBe("half and half");
});

test.each([
  ["the drain deadline", "SIGTERM"],
  ["a killed primary", "SIGKILL"],
])("%s ends the workers and keeps the part", async (_, signal) => {
  const server = await startHawser(["-w", "--drain-timeout", 0.1]);
  const workers = server.workers();
  await sendSome(await server.logIn(), "STOR f", "half");
  server.child.kill(signal);
  await eventually(() => expect(workers.filter(isRunning)).toEqual([]));
  expect(readdirSync(server.home)).toEqual([expect.stringMatching(/\.held$/)]);
});

test.for(["1", "0"])("a full disk gives 452 and keeps no bytes (native calls: %s)", async (native, context) => {
  needs(context, "namespaces");
  const home = makeFolder();
  const script = `mount -t tmpfs -o size=1m none "$0" && exec "$@"`;
  const command = [process.execPath, MAIN, "-i", "127.0.0.1", "-p", 0, "-d", home, "-w"];
  const server = await serving(
    launch("unshare", ["--map-root-user", "--mount", "sh", "-c", script, home, ...command], {
      env: { HAWSER_NATIVE: native },
    }),
  );
  const ftp = await server.logIn();
  await ftp.upload("STOR f", "old");
  await ftp.upload("STOR f", randomBytes(8 * MIB), 452);
  expect(await ftp.text("RETR f")).toBe("old");
  const inside = `/proc/${server.pid}/root${home}`;
  expect(hiddenFiles(inside).map((name) => statSync(`${inside}/${name}`).size)).toEqual([0]);
  await ftp.upload("STOR g", randomBytes(MIB / 2));
});
