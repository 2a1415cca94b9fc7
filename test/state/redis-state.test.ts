import { readFileSync } from "node:fs";
import { setImmediate as nextTurn } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { beforeEach, describe, expect, test } from "vitest";
import { launch } from "../support/processes.js";
import { startRedis } from "../support/redis.js";
import { eventually } from "../support/waiting.js";
import { freePlaces, levels, openState, openUsers, twoStates, untilBack } from "./redis-clients.js";
import { sharedStateSuite } from "./suite.js";

const three = { key: "a", limit: 3 };
const quota = { key: "q", limit: 100 };
const HOUR = 3_600_000;
const banned = async (state) => (await state.bans()).map(({ key }) => key).sort();

let redis;
beforeEach(async (context) => void (redis = await startRedis(context)));

describe("on Redis", () => sharedStateSuite(() => twoStates(redis.url)));

test("10,000 places take a handful of keys, and come back at close", async () => {
  const [first, second] = await twoStates(redis.url);
  const all = { key: "all", limit: 10_000 };
  await Promise.all(Array.from({ length: 10_000 }, (_, at) => first.acquire([all, { key: `ip:${at}`, limit: 1 }])));
  expect(await second.acquire([all])).toEqual({ granted: false, key: "all" });
  expect(Number(await redis.command("dbsize"))).toBeLessThan(8);
  await first.close();
  expect([await redis.command("hlen", "{hawser}:v1:held"), first.log]).toEqual(["0", []]);
});

test("a stall of the host is not blamed on Redis", async () => {
  const state = await openState(redis.url, { timeout: 400 });
  redis.freeze();
  const admission = state.acquire([three]);
  await nextTurn();
  redis.thaw();
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 500);
  expect([(await admission).granted, await freePlaces(state, three), state.log]).toEqual([true, 2, []]);
});

test("prefixes share nothing", async () => {
  await (await openState({ url: redis.url, prefix: "other" })).acquire([three]);
  expect(await freePlaces(await openState(redis.url), three)).toBe(3);
});

test("terabytes, odd keys and a flushed script are no outage", async () => {
  const [first, second] = await twoStates(redis.url);
  const huge = { key: 'é"\ud800{x}', limit: 2 ** 50 + 1 };
  await redis.command("script", "flush");
  await first.setUsage(huge.key, 1, 0);
  expect((await first.reserve(huge, 2 ** 50, Infinity)).bytes).toBe(2 ** 50);
  expect([await second.reserve(huge, 1, 1), first.log]).toEqual([undefined, []]);
});

test("what a killed host held comes back, and what a live one holds does not", async () => {
  const program = `
    const state = (await import("@hawser/redis")).redisState("${redis.url}", { lease: 1000 });
    await state.acquire([{ key: "a", limit: 3 }]);
    await state.setUsage("q", 0, 0);
    await state.setUsage("s", 0, 0);
    await state.reserve({ key: "s", limit: 100 }, 60, 60, true);
    console.log((await state.reserve({ key: "q", limit: 100 }, 100, 100)).bytes);`;
  const [live, observer] = await twoStates(redis.url, { lease: 1000 });
  await live.acquire([three]);
  const cwd = fileURLToPath(new URL(".", import.meta.url));
  const doomed = launch(process.execPath, ["--input-type=module", "-e", program], { cwd });
  await eventually(() => expect(doomed.stdout).toContain("100"));
  expect([await freePlaces(observer, three), await observer.reserve(quota, 1, 1)]).toEqual([1, undefined]);
  doomed.child.kill("SIGKILL");
  await eventually(async () => expect(await freePlaces(observer, three)).toBe(2));
  expect((await observer.reserve(quota, 100, 100)).bytes).toBe(100);
  expect(await observer.addUsage("s", 0)).toEqual({ added: 60, reserved: 0 });
});

test("without Redis everything holds per host, and heals when it returns empty", async () => {
  const [first, second] = await twoStates(redis.url);
  const early = await first.acquire([three]);
  await first.setUsage("q", 10, 0);
  await first.reserve(quota, 50, 50);
  await second.ban("before", HOUR);
  await second.ban("lifted", HOUR);
  await first.bans();
  await redis.kill();

  expect([await freePlaces(first, three), await freePlaces(second, three)]).toEqual([2, 3]);
  const racing = await Promise.all([0, 1].map(() => first.reserve(quota, 30, 30)));
  expect(racing.map((reservation) => reservation?.bytes)).toEqual([30, undefined]);
  expect(await first.isBanned("before")).toBe(true);
  expect(await first.strike("during", { failures: 1, within: HOUR, duration: HOUR })).toBe(true);
  expect(await first.pace([{ key: "r", limit: 1 }], 600)).toBeGreaterThan(500_000);
  await Promise.all([first.acquire([three]), second.acquire([three]), first.ban("lifted", 0), second.ban("lifted", 0)]);
  early.release();

  await redis.restart();
  await untilBack(first, second);
  expect([await freePlaces(second, three), await banned(second)]).toEqual([1, ["before", "during"]]);
  expect((await second.addUsage("q", 0)).reserved).toBe(80);
  expect([first, second].flatMap(levels)).toEqual(["warn", "info", "warn", "info"]);
});

test("commands that time out and then take effect leak nothing", async () => {
  const [first, second] = await twoStates(redis.url, { timeout: 400 });
  await first.setUsage("q", 0, 0);
  redis.freeze();
  const held = await Promise.all([first.acquire([three]), first.acquire([three]), first.reserve(quota, 60, 60)]);
  held[0].release();
  held[2].release();
  await first.addUsage("q", 30);
  await second.isBanned("x");
  redis.thaw();
  await untilBack(first, second);
  expect([await freePlaces(second, three), await second.addUsage("q", 0)]).toEqual([2, { added: 30, reserved: 0 }]);
  expect([await second.reserve(quota, 71, 71), (await second.reserve(quota, 70, 70)).bytes]).toEqual([undefined, 70]);
});

test("a host that was cut off does not bring back a lifted ban", async () => {
  await redis.command("acl", "setuser", "cut", "on", ">secret", "~*", "&*", "+@all");
  const cut = await openState({ url: redis.url, username: "cut", password: "secret" }, { lease: 400 });
  const other = await openState(redis.url);
  await cut.ban("k", HOUR);
  await redis.command("acl", "setuser", "cut", "-@scripting");
  await other.ban("k", 0);
  expect(await cut.isBanned("k")).toBe(true);
  await redis.command("acl", "setuser", "cut", "+@all");
  await untilBack(cut);
  expect([await banned(cut), await banned(other)]).toEqual([[], []]);
});

test.for(["kill", "freeze"])("a host starts after a %s of Redis, and joins later", async (fault) => {
  await redis[fault]();
  const state = await openState(redis.url, { timeout: 300 });
  expect((await state.acquire([three])).granted).toBe(true);
  await redis.restart();
  await untilBack(state);
  expect([await freePlaces(await openState(redis.url), three), levels(state)]).toEqual([2, ["warn", "info"]]);
});

test("reads the keys of format 1", async () => {
  const commands = JSON.parse(readFileSync(new URL("../fixtures/redis-v1.json", import.meta.url)));
  for (const command of commands) await redis.command(...command);
  const state = await openState(redis.url);
  expect([await freePlaces(state, three), await banned(state)]).toEqual([1, ["192.0.2.1"]]);
  expect(await state.strike("192.0.2.2", { failures: 2, within: HOUR, duration: HOUR })).toBe(true);
  expect(await state.pace([{ key: "download", limit: 1000 }], 1)).toBeGreaterThan(HOUR);
  expect(await state.addUsage("q", 0)).toEqual({ added: 5, reserved: 30 });
  expect([await state.reserve(quota, 51, 51), (await state.reserve(quota, 50, 50)).bytes]).toEqual([undefined, 50]);
  expect(await openUsers(redis.url).list()).toEqual([
    { name: "ada", password: "secret", home: "/srv/ada", permissions: "elrw", quota: 1024 },
  ]);
});
