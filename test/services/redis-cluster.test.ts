import { expect, onTestFinished, test } from "vitest";
import { openPipeline, startReceiver, upload } from "../events/pipeline.js";
import { freePlaces, openHost, openUsers, twoStates, watched } from "../state/redis-clients.js";
import { freePort } from "../support/ports.js";
import { succeed } from "../support/processes.js";
import { startRedis } from "../support/redis.js";
import { eventually } from "../support/waiting.js";

const addressOf = ({ port }) => `127.0.0.1:${port}`;
const manage = (...args) => succeed("redis-cli", ["--cluster", ...args]);

/** Three masters, of which the first has `slot` as its lowest, so that a reshard of one slot moves that one. */
async function startCluster(context, tag) {
  const nodes = [];
  for (let count = 0; count < 3; count++) {
    const bus = await freePort();
    const node = await startRedis(context, { config: ["cluster-enabled yes", `cluster-port ${bus}`] });
    await node.command("cluster", "set-config-epoch", count + 1);
    nodes.push({ ...node, bus, id: await node.command("cluster", "myid") });
  }
  const slot = Number(await nodes[0].command("cluster", "keyslot", tag));
  const ranges = [
    [slot, slot + 1],
    [slot + 2, 16383],
    [0, slot - 1],
  ];
  for (const [at, node] of nodes.entries()) await node.command("cluster", "addslotsrange", ...ranges[at]);
  for (const { port, bus } of nodes.slice(1)) await nodes[0].command("cluster", "meet", "127.0.0.1", port, bus);
  const agree = () =>
    eventually(async () => {
      for (const node of nodes) expect(await node.command("cluster", "info")).toContain("cluster_state:ok");
      await manage("check", addressOf(nodes[0]));
    }, 30_000);
  await agree();
  async function reshard(from, to) {
    const flags = ["--cluster-from", from.id, "--cluster-to", to.id, "--cluster-slots", 1, "--cluster-yes"];
    await manage("reshard", addressOf(from), ...flags);
    await agree();
    expect(await from.command("cluster", "countkeysinslot", slot)).toBe("0");
  }
  return { nodes, reshard };
}

/** Repeats each step until the returned function is called. */
function keepDoing(steps) {
  let stopped = false;
  const done = Promise.all(
    steps.map(async (step) => {
      for (let round = 0; !stopped; round++) await step(round).then(() => new Promise((next) => setTimeout(next, 2)));
    }),
  );
  const stop = () => ((stopped = true), done);
  onTestFinished(stop);
  return stop;
}

test("a Cluster is resharded under traffic, and loses nothing", { timeout: 120_000 }, async (context) => {
  const { nodes, reshard } = await startCluster(context, "hawser");
  const settings = { cluster: { nodes: nodes.map(addressOf) } };
  const [states, users, receiver] = [await twoStates(settings), openUsers(settings), await startReceiver()];
  const [a] = await Promise.all(["a", "b"].map((name) => openHost(settings, name)));
  const queue = { name: "uploads", prefix: "{hawser}" };
  const events = await openPipeline({ webhook: receiver.webhook, queue }, { redis: settings });
  const [claim, policy] = [
    { key: "all", limit: 5 },
    { failures: 1000, within: 600_000, duration: 600_000 },
  ];
  const [paths, watch] = [[], watched(users)];
  await states[0].acquire([claim]);
  await states[0].ban("192.0.2.1", 600_000);
  // Enough keys that the slot is on two nodes for a while.
  await Promise.all(Array.from({ length: 500 }, (_, at) => states[0].strike(`address ${at}`, policy)));

  const stop = keepDoing([
    ...states.map((state) => async (round) => {
      const place = await state.acquire([claim]);
      await state.pace([{ key: "rate", limit: 1e9 }], 1);
      await state.strike(`address ${round % 500}`, policy);
      await state.addUsage("ada", 1);
      place.release();
    }),
    (round) => users.put("ada", () => ({ password: `secret ${round}` })),
    (round) => events.record(upload((paths[round] = `/${round}`))).then(() => events.reaches(0)),
  ]);
  for (const [from, to] of [
    [0, 1],
    [1, 0],
    [0, 2],
  ])
    await reshard(nodes[from], nodes[to]);
  await stop();

  expect(states.flatMap(({ log }) => log)).toEqual([]);
  await eventually(async () => expect(await freePlaces(states[1], claim)).toBe(4));
  expect(await states[1].isBanned("192.0.2.1")).toBe(true);
  await watch.until(["ada"]);
  expect(await a.ask(1)).toHaveLength(1);
  expect(new Set(receiver.paths())).toEqual(new Set(paths));
  expect(await nodes[2].command("llen", "{hawser}:uploads:wait")).toBe(String(paths.length));
});
