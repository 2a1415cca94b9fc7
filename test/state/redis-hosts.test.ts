import { expect, test } from "vitest";
import { startRedis } from "../support/redis.js";
import { eventually } from "../support/waiting.js";
import { levels, openHost } from "./redis-clients.js";

test("every other live host answers, unless it fails or hangs", async (context) => {
  const { url } = await startRedis(context);
  const [a, , c] = await Promise.all(["a", "b", "c"].map((name) => openHost(url, name, { timeout: 500 })));
  const from = (...names) => names.map((host) => ({ host, answer: { request: { kick: 1 } } }));
  expect(await a.ask({ kick: 1 })).toEqual(from("b", "c"));
  await c.close();
  const failing = await openHost(url, "failing", { answer: () => Promise.reject(new Error("no")) });
  await openHost(url, "hung", { answer: () => new Promise(() => {}) });
  expect([await a.ask({ kick: 1 }), levels(failing)]).toEqual([from("b"), ["error"]]);
});

test("nobody answers while Redis is away, and everybody once it is back", async (context) => {
  const redis = await startRedis(context);
  const [a] = await Promise.all(["a", "b"].map((name) => openHost(redis.url, name, { timeout: 300 })));
  redis.freeze();
  expect(await a.ask(1)).toEqual([]);
  await redis.kill();
  expect(await a.ask(2)).toEqual([]);
  await redis.restart();
  await eventually(async () => expect(await a.ask(3)).toEqual([{ host: "b", answer: { request: 3 } }]));
});
