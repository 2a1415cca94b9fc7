import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { memoryStorage } from "../memory/memory-storage.js";
import { hiddenStem, partName } from "./hidden-names.js";

let storage;
beforeEach(() => {
  vi.useFakeTimers({ toFake: ["Date"] });
  storage = memoryStorage();
});
afterEach(() => vi.useRealTimers());

async function begin(text) {
  vi.advanceTimersByTime(1000);
  const upload = await storage.write("/f", { owner: "ada" });
  await upload.write(Buffer.from(text));
  return upload;
}

const interrupt = (upload) => upload.abort({ resumable: true });

test.each([
  ["before", (old, recent) => [old, recent]],
  ["after", (old, recent) => [recent, old]],
])("a stalled upload that is noticed %s a newer one ends never becomes the part", async (_, order) => {
  const uploads = order(await begin("old version"), await begin("new"));
  for (const upload of uploads) {
    await interrupt(upload);
    expect(await storage.partSize("/f", "ada")).not.toBe("old version".length);
  }
  expect(await storage.partSize("/f", "ada")).toBe("new".length);
});

test("a stalled upload leaves no part beside the newer file", async () => {
  const stalled = await begin("old version");
  await (await begin("new")).commit();
  await interrupt(stalled);
  expect(await storage.partSize("/f", "ada")).toBeUndefined();
});

test("only one of two connections can continue a part", async () => {
  await interrupt(await begin("half"));
  await storage.write("/f", { owner: "ada", offset: 4 });
  await expect(storage.write("/f", { owner: "ada", offset: 4 })).rejects.toMatchObject({ kind: "not-found" });
});

test("any number of uploads can write one name at once", async () => {
  const uploads = [];
  for (let length = 1; length <= 20; length++) uploads.push(await begin("x".repeat(length)));
  for (const [index, upload] of uploads.entries()) {
    await upload.commit();
    expect((await storage.stat("/f")).size).toBe(index + 1);
  }
});

test("a part's name is the one that released versions have stored", () => {
  expect(partName(hiddenStem("video.mp4", "ada"))).toBe(".hawser-af91fcb04e63913f23f3f9a4237c0d80.part");
});
