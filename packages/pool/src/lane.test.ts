import { expect, test } from "vitest";
import { Lane, LaneFullError } from "./lane.js";

const module = new URL("../fixtures/thread.js", import.meta.url);

/** A task that blocks its thread until it is released. */
function blocker(lane) {
  const flag = new Int32Array(new SharedArrayBuffer(4));
  const done = lane.run({ waitOn: flag });
  return () => {
    Atomics.store(flag, 0, 1);
    Atomics.notify(flag, 0);
    return done;
  };
}

test("a task runs on another thread", async () => {
  expect(await new Lane({ module, threads: 1, maxQueue: 0 }).run({})).toEqual({ isMainThread: false });
});

test("a full queue refuses at once, and another lane goes on", async () => {
  const lane = new Lane({ module, threads: 1, maxQueue: 1 });
  const release = blocker(lane);
  const queued = lane.run({});
  await expect(lane.run({})).rejects.toBeInstanceOf(LaneFullError);
  await new Lane({ module, threads: 1, maxQueue: 0 }).run({});
  await release();
  await expect(queued).resolves.toBeDefined();
});

test("a waiting task can be cancelled, which frees its slot", async () => {
  const lane = new Lane({ module, threads: 1, maxQueue: 1 });
  const release = blocker(lane);
  const cancel = new AbortController();
  const queued = lane.run({}, { signal: cancel.signal });
  cancel.abort(new Error("no longer wanted"));
  await expect(queued).rejects.toThrow("no longer wanted");
  await Promise.all([lane.run({}), release()]);
});

test("a thread that dies fails its task alone", async () => {
  const lane = new Lane({ module, threads: 1, maxQueue: 1 });
  const [crashed, next] = await Promise.allSettled([lane.run({ exit: true }), lane.run({})]);
  expect([crashed.status, next.status]).toEqual(["rejected", "fulfilled"]);
});
