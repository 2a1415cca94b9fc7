import { fileURLToPath } from "node:url";
import { inspect } from "node:util";
import { checkRedisSettings, redisState } from "@hawser/redis";
import { expect, test } from "vitest";
import { certificate, makeCertificate } from "../support/certificate.js";
import { freePort } from "../support/ports.js";
import { run } from "../support/processes.js";
import { startRedis } from "../support/redis.js";
import { eventually } from "../support/waiting.js";
import { freePlaces, openHost, openState, openUsers, twoStates, untilBack, watched } from "./redis-clients.js";

const two = { key: "a", limit: 2 };

/** Leaves one of two places taken. */
async function expectSharing(settings) {
  const [first, second] = await twoStates(settings);
  await first.acquire([two]);
  expect([await freePlaces(second, two), second.log]).toEqual([1, []]);
  await openUsers(settings).put("ada", () => ({ password: "secret" }));
  await watched(openUsers(settings)).until(["ada"]);
  const [a] = await Promise.all(["a", "b"].map((name) => openHost(settings, name)));
  expect(await a.ask(1)).toEqual([{ host: "b", answer: { request: 1 } }]);
  return [first, second];
}

async function expectCleanExit(settings) {
  const program = `
    import { redisHosts, redisState, redisUsers } from "@hawser/redis";
    const settings = ${JSON.stringify(settings)};
    for (const wait of [false, true]) {
      const all = [redisState(settings), redisUsers(settings), redisHosts(settings, { name: "c", answer() {} })];
      all[1].watch(() => {});
      if (wait) await Promise.all(all.map(({ ready }) => ready));
      await Promise.all(all.map((each) => each.close()));
    }`;
  const cwd = fileURLToPath(new URL(".", import.meta.url));
  const { status, stderr } = await run(process.execPath, ["--input-type=module", "-e", program], {
    cwd,
    timeout: 10_000,
  });
  expect([status, stderr]).toEqual([0, ""]);
}

test("with a password, which no message shows", async (context) => {
  const redis = await startRedis(context, { password: "p@ss/word" });
  await expectSharing(`${redis.url}/2`);
  const wrong = { url: redis.url, password: "hunter2" };
  const shown = [
    await openUsers(wrong)
      .list()
      .catch((error) => error),
    (await openState(wrong)).log,
  ].map((each) => inspect(each));
  for (const text of shown) expect([text.includes("WRONGPASS"), text.includes("hunter2")]).toEqual([true, false]);
  await expectCleanExit(redis.url);
  await redis.kill();
  await expectCleanExit(redis.url);
});

test("over TLS with a client certificate, to a trusted Redis only", async (context) => {
  const { url } = await startRedis(context, { tls: certificate });
  await expectSharing({ url, tls: { ca: certificate.cert, ...certificate } });
  const tls = { ...certificate, ca: (await makeCertificate("other")).cert };
  await expect(openUsers({ url, tls }).list()).rejects.toThrow(/Cannot reach Redis: self.signed certificate/);
});

test("on a Redis Cluster, also after it was frozen", async (context) => {
  const config = ["cluster-enabled yes", `cluster-port ${await freePort()}`, "cluster-announce-ip 127.0.0.1"];
  const redis = await startRedis(context, { config });
  await redis.command("cluster", "addslotsrange", 0, 16383);
  await eventually(async () => expect(await redis.command("cluster", "info")).toContain("cluster_state:ok"));
  const settings = { cluster: { nodes: [`127.0.0.1:${redis.port}`] } };
  await expectSharing(settings);
  const hasty = await openState(settings, { timeout: 400 });
  redis.freeze();
  (await hasty.acquire([two])).release();
  redis.thaw();
  await untilBack(hasty);
  expect(await freePlaces(hasty, two)).toBe(1);
  await expectCleanExit(settings);
});

test("through Sentinel, which replaces a dead master", async (context) => {
  const master = await startRedis(context, { config: ["repl-diskless-sync-delay 0"] });
  const replica = await startRedis(context, { config: [`replicaof 127.0.0.1 ${master.port}`] });
  await eventually(async () => expect(await replica.command("role")).toContain("connected"));
  const config = [`sentinel monitor main 127.0.0.1 ${master.port} 1`, "sentinel down-after-milliseconds main 500"];
  const sentinel = await startRedis(context, { sentinel: true, password: "watch", config });
  const settings = { sentinel: { name: "main", nodes: [`127.0.0.1:${sentinel.port}`], password: "watch" } };
  const [first, second] = await expectSharing(settings);
  await expectCleanExit(settings);
  await eventually(async () =>
    expect(await sentinel.command("sentinel", "replicas", "main")).toMatch(/link-status\nok/),
  );
  await master.kill();
  await untilBack(first, second);
  await eventually(async () => expect(await freePlaces(second, two)).toBe(1));
});

const url = "redis://redis.invalid";
test.for([
  ["http://:hunter2@redis.invalid", "A Redis URL has the form"],
  [`${url}/db?password=hunter2`, "A Redis URL has the form"],
  ["redis://:hunter2%@redis.invalid", "write % as %25"],
  [{}, "exactly one of url, sentinel and cluster"],
  [{ url, prefix: "a{b" }, "A Redis prefix has"],
  [{ url, tls: { ca: "ca.pem" } }, "tls.ca is not PEM text"],
  [{ url, tls: { cert: certificate.cert } }, "go together"],
  [{ url: "rediss://redis.invalid", tls: false }, "contradicts"],
  [{ cluster: { nodes: [] } }, "at least one node"],
  [{ sentinel: { name: "main", nodes: [":hunter2@redis.invalid"] } }, "Node 1 of Redis's sentinel"],
])("bad settings are refused: case %#", ([settings, message]) => {
  expect(() => checkRedisSettings(settings)).toThrow(message);
  expect(() => checkRedisSettings(settings)).not.toThrow("hunter2");
});

test("a lease must last", async () => {
  const settings = `redis://127.0.0.1:${await freePort()}`;
  expect(() => redisState(settings, { lease: 0 })).toThrow("lease must be a whole number of milliseconds");
});
