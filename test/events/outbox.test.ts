import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { makeFolder } from "../support/folders.js";
import { untilOutput } from "../support/hawser.js";
import { succeed } from "../support/processes.js";
import { eventually } from "../support/waiting.js";
import { launchRecorder, names, openPipeline, SAMPLE, startReceiver, upload } from "./pipeline.js";

const segments = (stateDir) => readdirSync(join(stateDir, "outbox")).filter((name) => name.endsWith(".jsonl"));

test("every stored event outlives SIGKILL, under one id", async () => {
  const [receiver, stateDir] = [await startReceiver(), makeFolder()];
  const settings = { webhook: receiver.webhook };
  const recorder = launchRecorder({ settings, stateDir });
  await untilOutput(recorder, () => recorder.stored().length > 300 && receiver.taken.length > 20);
  await expect(openPipeline(settings, { stateDir })).rejects.toThrow(/another server is using it/);
  recorder.child.kill("SIGKILL");
  await recorder.ended;
  await (await openPipeline(settings, { stateDir })).reaches(0);
  const paths = new Set(receiver.paths());
  expect(recorder.stored().filter((path) => !paths.has(path))).toEqual([]);
  expect(new Set(receiver.taken.map(({ id }) => id)).size).toBe(paths.size);
});

test("the sample of format 1 opens, and new events follow its torn line", async () => {
  const [receiver, stateDir] = [await startReceiver(), makeFolder()];
  cpSync(SAMPLE, stateDir, { recursive: true });
  const events = await openPipeline({ webhook: receiver.webhook }, { stateDir });
  await events.record(upload("/new"));
  await events.reaches(0, 1);
  expect(receiver.paths()).toEqual(["/marked", "/new", "/pending", "/waiting"]);
  expect(await events.failed()).toMatchObject([{ event: { path: "/failed" }, attempts: 300 }]);
});

test("a damaged line is reported and skipped; without progress.json the rest is sent", async () => {
  const receiver = await startReceiver();
  const [name] = segments(SAMPLE);
  const journal = readFileSync(join(SAMPLE, "outbox", name), "utf8").replace('"/failed"', "\0\0\0");
  const stateDir = makeFolder({ [`outbox/${name}`]: journal });
  const events = await openPipeline({ webhook: receiver.webhook }, { stateDir });
  await events.reaches(0);
  expect(receiver.paths()).toEqual(["/delivered", "/marked", "/pending", "/waiting"]);
  expect(events.log).toMatchObject([{ skipped: 1 }]);
});

test.each([
  ['{"version":2}', /has format 2, and this Hawser reads format 1/],
  ["{", /progress.json is damaged/],
])("progress.json with %s is refused", async (text, message) => {
  const stateDir = makeFolder({ "outbox/progress.json": text });
  await expect(openPipeline({}, { stateDir })).rejects.toThrow(message);
  writeFileSync(join(stateDir, "outbox/progress.json"), '{"version":1,"id":"a"}');
  expect(await (await openPipeline({}, { stateDir })).status()).toEqual({ backlog: 0, failed: 0 });
});

test("of servers that start together, no two get one stateDir, however long its path", async () => {
  const stateDir = join(makeFolder(), "long".repeat(40));
  const results = await Promise.allSettled(names(3).map(() => openPipeline({}, { stateDir })));
  expect(results.filter(({ status }) => status === "fulfilled")).toHaveLength(1);
});

test("a backlog stays on the disk, and shrinks although one event is never taken", async () => {
  const receiver = await startReceiver(503);
  const events = await openPipeline({ webhook: { ...receiver.webhook, retryDelay: 300, maxRetryDelay: 300 } });
  for (let round = 0; round < 4; round++) await events.recordAll(names(400).map((name) => name + "x".repeat(2000)));
  await events.record(upload("/stubborn"));
  await events.recordAll(["/" + "y".repeat(100_000)]);
  expect(segments(events.stateDir).length).toBeGreaterThan(1);
  const pending = () => JSON.parse(readFileSync(join(events.stateDir, "outbox/progress.json"))).webhook.pending.length;
  await eventually(() => expect(pending()).toBeGreaterThan(900));
  expect(pending()).toBeLessThanOrEqual(1000);
  receiver.status = ({ path }) => (path === "/stubborn" ? 500 : 204);
  await events.reaches(1);
  expect(receiver.taken).toHaveLength(1601);
  await eventually(() => expect(segments(events.stateDir)).toHaveLength(1));
});

test("a full outbox says so, goes on recording, starts full, and has room once it drains", async () => {
  const receiver = await startReceiver(503);
  const settings = { webhook: receiver.webhook, outboxSize: 1000 };
  const first = await openPipeline(settings);
  await first.recordAll(names(10));
  expect(first.full).toEqual([true]);
  await first.record(upload("/late"));
  await first.close();
  await expect(first.record(upload("/closed"))).rejects.toThrow("The outbox is closed.");
  const second = await openPipeline(settings, first);
  expect(second.full).toEqual([true]);
  receiver.status = 204;
  await eventually(() => expect(second.full).toEqual([true, false]));
  await second.reaches(0);
  expect(receiver.taken).toHaveLength(11);
});

test.runIf(process.platform === "linux")("a failing disk counts as full until it works again", async () => {
  const [receiver, stateDir] = [await startReceiver(), makeFolder()];
  const plan = { settings: { webhook: receiver.webhook }, stateDir, count: 400 };
  const recorder = launchRecorder(plan, ["prlimit", "--fsize=20000:unlimited"]);
  await untilOutput(recorder, (text) => /full: true\n[^]*Cannot write to the outbox: file too large/.test(text));
  await succeed("prlimit", ["--pid", recorder.child.pid, "--fsize=unlimited"]);
  await untilOutput(recorder, (text) => text.includes("full: false") && text.includes("/399\n"));
  await eventually(() => expect(receiver.paths()).toEqual(recorder.stored().toSorted()));
});
