import { randomBytes } from "node:crypto";
import { connect } from "@hawser/client";
import { expect, test } from "vitest";
import { checksum } from "../support/bytes.js";
import { checksums, makeFolder } from "../support/folders.js";
import { hawser, loginCode, MAIN, serving, startConfigured } from "../support/hawser.js";
import { startHttp } from "../support/http.js";
import { launch } from "../support/processes.js";
import { startRedis } from "../support/redis.js";
import { eventually } from "../support/waiting.js";

async function startAgain(host) {
  const { port, connect: connectTo } = await serving(launch(process.execPath, [MAIN, "-c", host.config]));
  Object.assign(host, { port, connect: connectTo });
}

async function countAdmitted(hosts, count) {
  const clients = await Promise.all(Array.from({ length: count }, (_, at) => hosts[at % hosts.length].connect()));
  const admitted = clients.filter(({ greeting }) => greeting.code === 220);
  await Promise.all(admitted.map((ftp) => ftp.expect("QUIT", 221)));
  return admitted.length;
}

async function startReceiver() {
  const receiver = { up: true, events: [] };
  const { url } = await startHttp(({ body }) =>
    receiver.up ? [204, void receiver.events.push(JSON.parse(body))] : [503],
  );
  return Object.assign(receiver, {
    keys: `stateDir: state\nevents: { webhook: { url: "${url}", retryDelay: 50ms, maxRetryDelay: 200ms }`,
  });
}

/** Uploads without pause, to whichever host answers, and keeps what was acknowledged. */
function startTraffic(hosts) {
  const acknowledged = {};
  let [running, count] = [true, 0];
  async function work(at) {
    while (running) {
      const ftp = await connect(`ftp://127.0.0.1:${hosts[at++ % hosts.length].port}`).catch(() => {});
      for (let round = 0; ftp && round < 5; round++) {
        const [name, content] = [`f${count++}`, randomBytes(20_000)];
        if (await ftp.upload(content, name, { rate: 1e6 }).catch(() => {})) acknowledged[name] = checksum(content);
      }
      await ftp?.close();
    }
  }
  const workers = [0, 1, 2, 3].map(work);
  const size = () => Object.keys(acknowledged).length;
  return {
    flows: (before = size()) => eventually(() => expect(size()).toBeGreaterThan(before + 15), 20_000),
    stop: () => ((running = false), Promise.all(workers).then(() => acknowledged)),
  };
}

async function expectAllArrived(acknowledged, home, { events }) {
  expect(checksums(home)).toMatchObject(acknowledged);
  const missing = () => Object.keys(acknowledged).filter((name) => !events.some(({ path }) => path === `/${name}`));
  await eventually(() => expect(missing()).toEqual([]), 60_000);
  expect(new Set(events.map(({ id }) => id)).size).toBe(new Set(events.map(({ path }) => path)).size);
}

test(
  "two hosts lose no file, event or slot when workers, Redis and a whole host are killed",
  { timeout: 150_000 },
  async (context) => {
    const [redis, receiver, home] = [await startRedis(context), await startReceiver(), makeFolder()];
    const yaml = `workers: 2\nredis: ${redis.url}\nlimits: { connections: 12 }\nanonymous: { home: ${home}, permissions: elw }\n${receiver.keys} }`;
    const hosts = await Promise.all([startConfigured(yaml), startConfigured(yaml)]);
    const [first, second] = hosts;
    expect(await countAdmitted(hosts, 30)).toBe(12);
    const traffic = startTraffic(hosts);
    await traffic.flows();
    for (const host of hosts) process.kill(host.workers()[0], "SIGKILL");
    await traffic.flows();
    await redis.kill();
    await traffic.flows();
    await redis.restart();
    receiver.up = false;
    await traffic.flows();
    for (const pid of [second.pid, ...second.workers()]) process.kill(pid, "SIGKILL");
    await traffic.flows();
    await startAgain(second);
    receiver.up = true;
    await traffic.flows();
    await expectAllArrived(await traffic.stop(), home, receiver);
    await eventually(async () => expect(await countAdmitted(hosts, 30)).toBe(12), 40_000);
    expect(first.log().filter(({ level, msg }) => level >= 40 && msg.startsWith("Redis"))).toHaveLength(1);
  },
);

test("one host without Redis delivers every event after a kill", async () => {
  const [receiver, home] = [await startReceiver(), makeFolder()];
  receiver.up = false;
  const host = await startConfigured(`workers: 2\nanonymous: { home: ${home}, permissions: elw }\n${receiver.keys} }`);
  const traffic = startTraffic([host]);
  await traffic.flows();
  for (const pid of [host.pid, ...host.workers()]) process.kill(pid, "SIGKILL");
  const acknowledged = await traffic.stop();
  receiver.up = true;
  await startAgain(host);
  await expectAllArrived(acknowledged, home, receiver);
  expect(receiver.events[0]).toMatchObject({
    type: "fileReceived",
    user: "anonymous",
    bytes: 20_000,
    time: expect.any(String),
  });
});

test("a full outbox refuses uploads until it has room", async () => {
  const receiver = await startReceiver();
  receiver.up = false;
  const host = await startConfigured(
    `workers: 1\nanonymous: { home: home, permissions: elw }\n${receiver.keys}, outboxSize: 100 }`,
  );
  const ftp = await connect(`ftp://127.0.0.1:${host.port}`);
  const outcome = () =>
    ftp.upload(Buffer.from("x"), "f").then(
      ({ reply }) => reply.code,
      ({ reply }) => reply.code,
    );
  await eventually(async () => expect(await outcome()).toBe(452));
  receiver.up = true;
  await eventually(async () => expect(await outcome()).toBe(226));
  await ftp.close();
});

test("users, their limits and bans hold on every host", async (context) => {
  const [redis, home] = [await startRedis(context), makeFolder()];
  const yaml = `workers: 1\nredis: { url: "${redis.url}", prefix: site }\nbans: { failures: 2 }\nlimits: { failedLoginDelay: 0 }`;
  const hosts = await Promise.all([startConfigured(yaml), startConfigured(yaml)]);
  const user = async (...args) =>
    expect((await hawser(["user", ...args, "-c", hosts[0].config], { input: "pw\n" })).stderr).toBe("");
  await user("add", "ada", "--home", home, "--permissions", "elw", "--quota", "10", "--max-connections", "2");
  const [one, two] = await Promise.all(hosts.map((host) => eventually(() => host.logIn("ada", "pw"))));
  expect(await loginCode(hosts[0], "ada", "pw")).toBe(421);
  await one.upload("STOR a", "123456");
  await two.upload("STOR b", "123456", 552);
  await user("remove", "ada");
  for (const ftp of [one, two]) await ftp.expectNext(421);
  const stranger = { localAddress: "127.0.0.2" };
  for (const host of hosts) expect(await loginCode(host, "ada", "pw", stranger)).toBe(530);
  expect((await hosts[0].connect(stranger)).greeting.code).toBe(421);
});
