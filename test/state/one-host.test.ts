import { localState } from "@hawser/server";
import { describe, expect, test, vi } from "vitest";
import { stateClient } from "../../packages/cluster/src/state-client.js";
import { stateHost } from "../../packages/cluster/src/state-host.js";
import { eventually } from "../support/waiting.js";
import { sharedStateSuite } from "./suite.js";

const overTheWire = (value) => JSON.parse(JSON.stringify(value));

function connectWorker(state) {
  const host = stateHost(state, (answers) => client.receive(overTheWire(answers)));
  const client = stateClient((requests) => host.receive(overTheWire(requests)));
  return { state: client.state, host };
}

describe("in one process", () => sharedStateSuite((shared = localState()) => [shared, shared]));

describe("over the primary", () =>
  sharedStateSuite((shared = localState()) => [connectWorker(shared).state, connectWorker(shared).state]));

test("what a dead worker held comes back", async () => {
  const shared = localState();
  const worker = connectWorker(shared);
  const one = { key: "a", limit: 1 };
  const taken = async () => [!(await shared.acquire([one])).granted, !(await shared.reserve(one, 1, 1))];
  await shared.setUsage("a", 0, 0);
  await Promise.all([worker.state.acquire([one]), worker.state.reserve(one, 1, 1)]);
  expect(await taken()).toEqual([true, true]);
  worker.host.close();
  expect(await taken()).toEqual([false, false]);
});

test("places that one worker kept while there was room come back for another, up to the exact limit", async () => {
  const shared = localState();
  const [first, second] = [connectWorker(shared).state, connectWorker(shared).state];
  const take = (state, count) =>
    Promise.all(Array.from({ length: count }, () => state.acquire([{ key: "a", limit: 1000 }])));
  for (const place of await take(first, 10)) place.release();
  let granted = 0;
  await eventually(async () => {
    granted += (await take(second, 1010 - granted)).filter((place) => place.granted).length;
    expect(granted).toBe(1000);
  });
});

test("a place from long before the server was full goes back within the second chance", async () => {
  const shared = localState();
  const claims = [{ key: "a", limit: 1000 }];
  const early = await connectWorker(shared).state.acquire(claims);
  await Promise.all(Array.from({ length: 999 }, () => shared.acquire(claims)));
  const later = performance.now() + 1000;
  vi.useFakeTimers({ toFake: ["setInterval", "clearInterval"] });
  vi.spyOn(performance, "now").mockReturnValue(later);
  early.release();
  vi.advanceTimersByTime(20);
  vi.useRealTimers();
  vi.restoreAllMocks();
  await eventually(async () => expect((await shared.acquire(claims)).granted).toBe(true));
});

test("a place that a worker keeps spare is reused, never doubled, and given back", async () => {
  const shared = localState();
  const [first, second] = [connectWorker(shared).state, connectWorker(shared).state];
  const claims = [{ key: "a", limit: 1000 }];
  const places = await Promise.all(Array.from({ length: 1000 }, () => first.acquire(claims)));
  places[0].release();
  places[0].release();
  const again = await Promise.all([first.acquire(claims), first.acquire(claims)]);
  expect(again.map(({ granted }) => granted)).toEqual([true, false]);
  again[0].release();
  await eventually(async () => expect((await second.acquire(claims)).granted).toBe(true));
});
