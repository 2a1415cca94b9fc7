import assert from "node:assert/strict";
import { put, type Rule } from "./check.js";

export const optionalRules: readonly Rule[] = [
  {
    name: "chmod sets the mode",
    needs: "chmod",
    async check(storage) {
      await put(storage, "/a", "1");
      await storage.chmod?.("/a", 0o640);
      assert.equal(((await storage.stat("/a")).mode ?? 0) & 0o777, 0o640);
    },
  },
  {
    name: "setModified sets the time",
    needs: "setModified",
    async check(storage) {
      const time = Date.UTC(2001, 1, 3, 4, 5, 6);
      await put(storage, "/a", "1");
      await storage.setModified?.("/a", time);
      assert.equal((await storage.stat("/a")).modified, time);
    },
  },
  {
    name: "usage adds up the files of the whole tree",
    needs: "usage",
    async check(storage) {
      await storage.mkdir("/d");
      await put(storage, "/a", "123");
      await put(storage, "/d/b", "4567");
      assert.equal(await storage.usage?.(), 7);
    },
  },
  {
    name: "freeSpace is a number of bytes",
    needs: "freeSpace",
    async check(storage) {
      const free = await storage.freeSpace?.("/");
      assert.ok(free !== undefined && free > 0, `freeSpace gave ${free} for an empty storage`);
    },
  },
];
