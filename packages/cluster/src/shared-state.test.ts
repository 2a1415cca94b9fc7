import { localState } from "@hawser/server";
import { describe, expect, test } from "vitest";
import { stateClient } from "./state-client.js";
import { stateHost } from "./state-host.js";

const overTheWire = (value) => JSON.parse(JSON.stringify(value));

function connectWorker(state) {
  const host = stateHost(state, (answers) => client.receive(overTheWire(answers)));
  const client = stateClient((requests) => host.receive(overTheWire(requests)));
  return { state: client.state, host };
}

const IMPLEMENTATIONS = {
  "in one process": (shared = localState()) => [shared, shared],
  "over the primary": (shared = localState()) => [connectWorker(shared).state, connectWorker(shared).state],
};

describe.each(Object.keys(IMPLEMENTATIONS))("SharedState %s", (name) => {
  const two = [{ key: "a", limit: 2 }];

  test("grants exactly the limit to claims made at once", async () => {
    const holders = IMPLEMENTATIONS[name]();
    const answers = await Promise.all(Array.from({ length: 10 }, (_, at) => holders[at % 2].acquire(two)));
    expect(answers.filter(({ granted }) => granted)).toHaveLength(2);
  });

  test("a release frees one place, however often it is called", async () => {
    const [first, second] = IMPLEMENTATIONS[name]();
    const admission = await first.acquire(two);
    await first.acquire(two);
    admission.release();
    admission.release();
    expect((await second.acquire(two)).granted).toBe(true);
    expect(await second.acquire(two)).toEqual({ granted: false, key: "a" });
  });

  test("a refusal takes no place under the other claims", async () => {
    const [state] = IMPLEMENTATIONS[name]();
    const [a, b] = ["a", "b"].map((key) => ({ key, limit: 1 }));
    await state.acquire([b]);
    expect(await state.acquire([a, b])).toEqual({ granted: false, key: "b" });
    expect((await state.acquire([a])).granted).toBe(true);
  });
});

test("what a dead worker held comes back", async () => {
  const shared = localState();
  const worker = connectWorker(shared);
  const one = [{ key: "a", limit: 1 }];
  await worker.state.acquire(one);
  expect((await shared.acquire(one)).granted).toBe(false);
  worker.host.close();
  expect((await shared.acquire(one)).granted).toBe(true);
});
