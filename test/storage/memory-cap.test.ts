import { memoryStorage } from "@hawser/fs";
import { expect, test } from "vitest";
import { startSession } from "../support/server.js";

const KIB = 1024;
const FULL = { kind: "no-space" };

async function begin(storage, path, size, options) {
  const upload = await storage.write(path, options);
  await upload.write(Buffer.alloc(size, 7));
  return upload;
}

test("an upload that does not fit is refused, and leaves its room free", async () => {
  const files = memoryStorage({ maxSize: 100 * KIB });
  const { ftp } = await startSession({ storage: () => files });
  await ftp.upload("STOR big", Buffer.alloc(100 * KIB), 452);
  const fitting = Buffer.alloc(await files.freeSpace("/"), "abc");
  expect(fitting.length).toBe(99 * KIB);
  await ftp.upload("STOR fits", fitting);
  expect((await ftp.download("RETR fits")).equals(fitting)).toBe(true);
  await ftp.expect("MKD more", 452);
  await ftp.expect("DELE fits", 250);
  expect(await files.freeSpace("/")).toBe(99 * KIB);
});

test("drafts and parts count, and every way of removing them gives the room back", async () => {
  const files = memoryStorage({ maxSize: 100 * KIB });
  await files.mkdir("/d");
  const draft = await begin(files, "/d/a", 60 * KIB);
  expect(await files.freeSpace("/")).toBe(37 * KIB);
  await draft.abort({ resumable: true });
  expect(await files.freeSpace("/")).toBe(37 * KIB);
  await (await begin(files, "/d/a", KIB, { offset: 10 * KIB })).commit();
  await (await begin(files, "/b", 5 * KIB)).commit();
  await files.rename("/d/a", "/b");
  await (await begin(files, "/b", KIB, { offset: "end" })).abort({ resumable: false });
  await (await begin(files, "/d/c", KIB)).abort({ resumable: true });
  await files.rename("/d", "/e");
  await files.rmdir("/e");
  expect(await files.freeSpace("/")).toBe(87 * KIB);
});

test("a deleted file counts until its last transfer ends", async () => {
  const files = memoryStorage({ maxSize: 100 * KIB });
  const upload = await begin(files, "/a", 50 * KIB, { atomic: false });
  const download = await files.read("/a");
  await upload.commit();
  await files.remove("/a");
  const second = await files.write("/b");
  await expect(second.write(Buffer.alloc(50 * KIB))).rejects.toMatchObject(FULL);
  await second.abort({ resumable: false });
  expect(await files.freeSpace("/")).toBe(48 * KIB);
  await download.close();
  await download.close();
  expect(await files.freeSpace("/")).toBe(99 * KIB);
});

test("empty entries fill it too", async () => {
  const files = memoryStorage({ maxSize: 2 * KIB });
  await files.mkdir("/a");
  await (await files.write("/b")).commit();
  await expect(files.mkdir("/c")).rejects.toMatchObject(FULL);
  await expect(files.write("/c")).rejects.toMatchObject(FULL);
});

test.for([0, -1, Number.NaN, "1MiB"])("a maxSize of %s is refused", (maxSize) => {
  expect(() => memoryStorage({ maxSize })).toThrow(/maxSize must be a number of bytes/);
});
