import { randomBytes } from "node:crypto";
import { mkdtempSync, openSync, readFileSync, rmSync, writeFileSync, closeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { DiskThread } from "./disk-thread.js";

const thread = new DiskThread(false);

function startDisk() {
  const root = mkdtempSync(join(tmpdir(), "hawser-thread-"));
  onTestFinished(() => rmSync(root, { recursive: true }));
  return { root, run: (tasks, isJson = true) => thread.run({ root, identity: undefined, tasks }, isJson) };
}

test("batches that are too large for the mailbox, either way, arrive whole", async () => {
  const { root, run } = startDisk();
  const contents = Array.from({ length: 60 }, () => randomBytes(64 * 1024));
  const files = contents.map((_, at) => openSync(join(root, `${at}`), "w"));
  onTestFinished(() => files.forEach((file) => closeSync(file)));
  await run(contents.map((bytes, at) => ({ operation: "writeBytes", args: [files[at], 0], bytes })));
  expect(contents.every((bytes, at) => bytes.equals(readFileSync(join(root, `${at}`))))).toBe(true);
  for (const count of [60, 3, 60, 3]) {
    const wanted = contents.slice(0, count);
    const results = await run(wanted.map((_, at) => ({ operation: "openDownload", args: [`/${at}`, 0] })));
    expect(results.map(({ value }, at) => wanted[at].equals(value))).toEqual(wanted.map(() => true));
  }
});

test("each batch gets its own answer, also as the thread leaves the mailbox and between other tasks", async () => {
  const { root, run } = startDisk();
  for (let size = 0; size < 400; size++) {
    writeFileSync(join(root, "f\u00e9"), Buffer.alloc(size));
    const tasks = ["/f\u00e9", "/missing\udc80"].map((path) => ({ operation: "stat", args: [path] }));
    expect(await run(tasks, size % 7 > 0)).toMatchObject([{ value: { size } }, { failure: { kind: "not-found" } }]);
    // Around the time for which the thread waits.
    if (size % 10 === 1) await delay(18 + (size % 4));
  }
});
