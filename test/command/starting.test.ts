import { once } from "node:events";
import { chmodSync, readFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { expect, test } from "vitest";
import { makeFolder } from "../support/folders.js";
import { CHECKOUT, childrenOf, configured, hawser, MAIN, serving, untilOutput } from "../support/hawser.js";
import { launch } from "../support/processes.js";
import { skipOrFail } from "../support/programs.js";
import { RawClient } from "../support/raw-client.js";
import { startRedis } from "../support/redis.js";
import { eventually } from "../support/waiting.js";

const BASE = "listen: { host: 127.0.0.1, port: 0 }\nworkers: 1\nanonymous: { home: home }\n";
const start = (config, options) => serving(launch(process.execPath, [MAIN, "-c", config], options));

test("a killed server with Redis and events starts again", async (context) => {
  const { url } = await startRedis(context);
  const { config } = configured(`${BASE}redis: ${url}\nstateDir: state\nevents: { queue: uploads }`);
  const first = await start(config);
  first.child.kill("SIGKILL");
  await (await (await start(config)).logIn()).expect("PWD", 257);
});

/** Runs a cluster of two whose module first runs `step`, in which `id` counts the workers from 1. */
function launchCluster(step, port = 0) {
  const built = (name) => JSON.stringify(join(CHECKOUT, `packages/${name}/dist/index.js`));
  const folder = makeFolder({
    "module.mjs": `import cluster from "node:cluster";
      import { createServer } from ${built("server")};
      export default async ({ askPrimary }) => {
        const { id } = cluster.worker;
        const server = createServer({ authenticator: { authenticate() {} } });
        ${step};
        return server;
      };`,
    "primary.mjs": `import cluster from "node:cluster";
      import { once } from "node:events";
      import { startCluster } from ${built("cluster")};
      const note = (fields, message) => console.log(message);
      const { addresses } = await startCluster({
        module: new URL("module.mjs", import.meta.url),
        workers: 2,
        listen: { host: "127.0.0.1", port: ${port} },
        logger: { info: note, warn: note, error: note },
        answer: (id) => (process.kill(cluster.workers[id].process.pid, "SIGKILL"), once(cluster.workers[id], "exit")),
      });
      console.log("port", addresses[0].port);`,
  });
  const running = launch(process.execPath, [join(folder, "primary.mjs")]);
  return Object.assign(running, { port: untilOutput(running, (text) => Number(/port (\d+)\n/.exec(text)?.[1])) });
}

test.for([
  ["the first, before it listens", "if (id === 1) await askPrimary(1)", 0],
  ["the second, before it listens", "if (id === 2) await askPrimary(2)", 1],
  ["the only one that listens, with the port that the system chose", "if (id === 2) await askPrimary(1)", 2],
])("a worker that dies during start-up is replaced: %s", async ([, step, replacements]) => {
  const cluster = launchCluster(step);
  const port = await cluster.port;
  await untilOutput(cluster, (text) => text.split("A new worker is listening").length > replacements);
  expect(cluster.stdout).toContain("A worker ended and will be replaced");
  expect((await RawClient.connect(port)).greeting.code).toBe(220);
});

test("a start waits for a port that is about to be given up", async () => {
  const orphan = createServer().listen(0, "127.0.0.1").unref();
  await once(orphan, "listening");
  const { port } = orphan.address();
  const step = `const listen = server.listen.bind(server);
    server.listen = (options) => listen(options).catch((error) => (console.log(error.code), Promise.reject(error)))`;
  const cluster = launchCluster(step, port);
  await untilOutput(cluster, (text) => text.includes("EADDRINUSE"));
  orphan.close();
  expect(await cluster.port).toBe(port);
});

test("under runAs, no worker has the variables that the configuration took, also after a reload", async (context) => {
  if (process.getuid() !== 0) skipOrFail(context, "Run it as root.");
  const yaml = 'runAs: nobody\nadmin: { port: 0, token: "${ADMIN_TOKEN}" }\nbanner: "${TZ} ${AWS_REGION}"';
  const { config, folder } = configured(BASE + yaml);
  chmodSync(folder, 0o755);
  const kept = { TZ: "Asia/Tokyo", AWS_REGION: "eu-west-1", UNNAMED: "kept" };
  const token = "a-secret-token-for-tests";
  const server = await start(config, { env: { ...kept, ADMIN_TOKEN: token, HAWSER_ADMIN_TOKEN: token } });
  async function expectOneCleanWorker() {
    await eventually(() => expect(server.workers()).toHaveLength(1));
    const environment = readFileSync(`/proc/${server.workers()[0]}/environ`, "utf8");
    expect(environment.includes(token)).toBe(false);
    for (const [name, value] of Object.entries(kept)) expect(environment.includes(`${name}=${value}\0`)).toBe(true);
  }
  await expectOneCleanWorker();
  server.child.kill("SIGHUP");
  await server.logged(({ msg }) => msg === "Reloaded");
  await expectOneCleanWorker();
});

test.for([
  ["uploads", 1],
  ['{ name: uploads, prefix: "{}" }', 1],
  ['{ name: uploads, prefix: "{bull}" }', 0],
  ['"{uploads}"', 0],
])("check wants a queue on Redis Cluster to have braces: %s", async ([queue, status]) => {
  const { config } = configured(
    `${BASE}stateDir: state\nredis: { cluster: { nodes: ["127.0.0.1:1"] } }\nevents: { queue: ${queue} }`,
  );
  const checked = await hawser(["check", "-c", config]);
  expect([checked.status, checked.stderr.includes('prefix: "{bull}"')]).toEqual([status, status === 1]);
});

test("SIGHUP during the start becomes a reload", async () => {
  const running = launch(process.execPath, [MAIN, "-i", "127.0.0.1", "-p", 0, "-d", makeFolder(), "--workers", 1]);
  await eventually(() => expect(childrenOf(running.child.pid)).not.toEqual([]));
  running.child.kill("SIGHUP");
  const server = await serving(running);
  await server.logged(({ msg }) => msg === "Reloaded");
  expect((await server.connect()).greeting.code).toBe(220);
});
