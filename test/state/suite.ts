import { setTimeout as delay } from "node:timers/promises";
import { expect, test } from "vitest";
import { eventually } from "../support/waiting.js";

/** What every SharedState must do. `start` gives two views of a new state, as two workers or hosts have them. */
export function sharedStateSuite(start) {
  const two = [{ key: "a", limit: 2 }];

  test("grants exactly the limit to claims made at once", async () => {
    const holders = await start();
    const answers = await Promise.all(Array.from({ length: 10 }, (_, at) => holders[at % 2].acquire(two)));
    expect(answers.filter(({ granted }) => granted)).toHaveLength(2);
  });

  test("a release frees one place, however often it is called", async () => {
    const [first, second] = await start();
    const admission = await first.acquire(two);
    await first.acquire(two);
    admission.release();
    admission.release();
    await eventually(async () => expect((await second.acquire(two)).granted).toBe(true));
    expect(await second.acquire(two)).toEqual({ granted: false, key: "a" });
  });

  test("a refusal takes no place under the other claims", async () => {
    const [state] = await start();
    const [a, b] = ["a", "b"].map((key) => ({ key, limit: 1 }));
    await state.acquire([b]);
    expect(await state.acquire([a, b])).toEqual({ granted: false, key: "b" });
    expect((await state.acquire([a])).granted).toBe(true);
  });

  test("failures add up to a ban, which can be lifted and which ends", async () => {
    const [first, second] = await start();
    const policy = { failures: 2, within: 60_000, duration: 60_000 };
    expect([await first.strike("k", policy), await first.isBanned("k"), await second.strike("k", policy)]).toEqual([
      false,
      false,
      true,
    ]);
    expect([await first.isBanned("k"), await first.bans()]).toEqual([true, [{ key: "k", until: expect.any(Number) }]]);
    await first.ban("k", 0);
    expect([await second.isBanned("k"), await second.strike("k", policy)]).toEqual([false, false]);
    await second.ban("k", 20);
    await eventually(async () => expect([await first.isBanned("k"), await first.bans()]).toEqual([false, []]));
  });

  test("failures further apart than the window do not add up", async () => {
    const [state] = await start();
    const policy = { failures: 2, within: 5, duration: 60_000 };
    await state.strike("k", policy);
    await delay(20);
    expect(await state.strike("k", policy)).toBe(false);
  });

  test("bytes from anywhere queue up behind the slowest rate", async () => {
    const [first, second] = await start();
    const rates = [
      { key: "slow", limit: 1 },
      { key: "fast", limit: 1e6 },
    ];
    const minutes = async (state, claims) => Math.round((await state.pace(claims, 600)) / 60_000);
    expect([await minutes(first, rates), await minutes(second, rates), await minutes(first, rates.slice(1))]).toEqual([
      10, 20, 0,
    ]);
  });

  test("a partial measurement lowers a usage only by what was freed", async () => {
    const [first, second] = await start();
    const quota = { key: "q", limit: 100 };
    await first.setUsage("q", 80, 0);
    await second.addUsage("q", 0, 30);
    for (const _ of [1, 2]) await first.setUsage("q", 10, 0, true);
    expect([await second.reserve(quota, 51, 51), (await second.reserve(quota, 50, 50)).bytes]).toEqual([undefined, 50]);
  });

  test("reservations fit a quota exactly, once its usage is known", async () => {
    const [first, second] = await start();
    const quota = { key: "q", limit: 1700 };
    expect(await first.reserve(quota, 1, 1)).toBeUndefined();
    const { added } = await first.addUsage("q", 0);
    await second.addUsage("q", 40);
    await first.setUsage("q", 60, added);
    const held = await first.reserve(quota, 1, 1000);
    expect([
      held.bytes,
      await second.reserve(quota, 1501, 1501),
      (await second.reserve(quota, 1500, 1600)).bytes,
    ]).toEqual([100, undefined, 1500]);
    held.release();
    await eventually(async () => expect(await second.addUsage("q", 0)).toEqual({ added: 40, reserved: 1500 }));
  });
}
