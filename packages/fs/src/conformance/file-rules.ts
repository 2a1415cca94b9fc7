import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";
import { bytesOf, holds, lists, put, refuses, type Rule } from "./check.js";

const NAMES = [
  "two words",
  " edges ",
  "a+b",
  "50%",
  "a%20b",
  "x&y=z?#",
  "<'\">",
  "back\\slash",
  ".dot",
  "Grüße-日本-🚢",
];
// Windows has no file of these names.
const UNPORTABLE = /[?<\\]| $/;
const RAW_NAME = "caf\udce9";
const CLOCK_SKEW = 15 * 60_000;

export const fileRules: readonly Rule[] = [
  {
    name: "a file reads back as written, with its size and time",
    async check(storage) {
      await put(storage, "/a", "hello");
      await holds(storage, "/a", "hello");
      const { type, size, modified } = await storage.stat("/a");
      assert.deepEqual({ type, size }, { type: "file", size: 5 });
      assert.ok(Math.abs(modified - Date.now()) < CLOCK_SKEW, "modified must be in milliseconds since 1970");
    },
  },
  {
    name: "a file can be empty",
    async check(storage) {
      await put(storage, "/a", "");
      await holds(storage, "/a", "");
      assert.equal((await storage.stat("/a")).type, "file");
    },
  },
  {
    name: "a large file written in uneven chunks keeps every byte",
    async check(storage) {
      const bytes = randomBytes(11 * 1024 * 1024 + 1);
      const upload = await storage.write("/a");
      for (let at = 0, step = 1; at < bytes.length; at += step, step = Math.min(step * 7, 1_000_003)) {
        await upload.write(Buffer.from(bytes.subarray(at, at + step)));
      }
      await upload.commit();
      assert.ok(bytes.equals(await bytesOf(storage, "/a")), "the file differs from what was written");
    },
  },
  {
    name: "a read starts at its offset, which may be the end but not past it",
    async check(storage) {
      await put(storage, "/a", "0123456789");
      assert.equal((await bytesOf(storage, "/a", 7)).toString(), "789");
      assert.equal((await bytesOf(storage, "/a", 10)).length, 0);
      await refuses(() => storage.read("/a", { offset: 11 }), "invalid-offset");
    },
  },
  {
    name: "a download can be closed unread",
    async check(storage) {
      await put(storage, "/a", "x".repeat(300_000));
      await (await storage.read("/a")).close?.();
      assert.equal((await bytesOf(storage, "/a")).length, 300_000);
    },
  },
  {
    name: "a missing file is not-found",
    async check(storage) {
      await put(storage, "/missing-not", "a name that begins alike");
      await refuses(() => storage.stat("/missing"), "not-found");
      await refuses(() => storage.read("/missing"), "not-found");
      await refuses(() => storage.remove("/missing"), "not-found");
      await refuses(() => storage.rename("/missing", "/b"), "not-found");
    },
  },
  {
    name: "remove takes one file away",
    async check(storage) {
      await put(storage, "/a", "1");
      await put(storage, "/ab", "2");
      await storage.remove("/a");
      await lists(storage, "/", ["ab"]);
    },
  },
  {
    name: "rename moves a file, and replaces one at the target",
    async check(storage) {
      await storage.mkdir("/d");
      await put(storage, "/a", "new");
      await put(storage, "/d/b", "older");
      await storage.rename("/a", "/d/b");
      await holds(storage, "/d/b", "new");
      await lists(storage, "/", ["d"]);
    },
  },
  {
    name: "a rename to the same name, or one that is refused, keeps the file",
    async check(storage) {
      await put(storage, "/a", "kept");
      await storage.mkdir("/d");
      await storage.rename("/a", "/a");
      await refuses(() => storage.rename("/a", "/missing/b"), "not-found");
      await refuses(() => storage.rename("/a", "/d"), "is-directory", "exists");
      await holds(storage, "/a", "kept");
    },
  },
  {
    name: "names keep their spaces, punctuation and Unicode",
    async check(storage) {
      const names = NAMES.filter((name) => process.platform !== "win32" || !UNPORTABLE.test(name));
      await storage.mkdir("/d +");
      for (const name of names) await put(storage, `/${name}`, name);
      await lists(storage, "/", [...names, "d +"]);
      for (const name of names) await storage.rename(`/${name}`, `/d +/${name}`);
      await lists(storage, "/d +", names);
      for (const name of names) await holds(storage, `/d +/${name}`, name);
    },
  },
  {
    name: "a name that is not UTF-8 is kept",
    needs: "rawNames",
    async check(storage) {
      await put(storage, `/${RAW_NAME}`, "raw");
      await lists(storage, "/", [RAW_NAME]);
      await holds(storage, `/${RAW_NAME}`, "raw");
    },
  },
  {
    name: "a name that is not UTF-8 is refused",
    without: "rawNames",
    check: (storage) => refuses(() => put(storage, `/${RAW_NAME}`, "raw"), "bad-name"),
  },
];
