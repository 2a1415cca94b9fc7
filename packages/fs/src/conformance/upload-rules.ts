import assert from "node:assert/strict";
import type { Storage } from "../storage.js";
import { begin, bytesOf, holds, lists, put, refuses, type Rule } from "./check.js";

async function interrupt(storage: Storage, content: string, resumable: boolean): Promise<void> {
  const upload = await begin(storage, "/a", content, { owner: "ada" });
  await upload.abort({ resumable });
}

const refusesOffset = (offset: number | "end") => async (storage: Storage) => {
  await put(storage, "/a", "kept");
  await refuses(() => put(storage, "/a", "more", { offset }), "unsupported");
  await holds(storage, "/a", "kept");
};

export const uploadRules: readonly Rule[] = [
  {
    name: "an upload replaces the whole of a longer file",
    async check(storage) {
      await put(storage, "/a", "a long version");
      await put(storage, "/a", "short");
      await holds(storage, "/a", "short");
    },
  },
  {
    name: "an exclusive upload makes a file but replaces none",
    async check(storage) {
      await put(storage, "/a", "first", { exclusive: true });
      await refuses(() => put(storage, "/a", "second", { exclusive: true }), "exists");
      await holds(storage, "/a", "first");
    },
  },
  {
    name: "an upload is invisible until it is committed",
    needs: "atomicUploads",
    async check(storage) {
      await put(storage, "/a", "old");
      const uploads = [await begin(storage, "/a", "new"), await begin(storage, "/b", "new")];
      try {
        await holds(storage, "/a", "old");
        await lists(storage, "/", ["a"]);
      } finally {
        for (const upload of uploads) await upload.commit();
      }
      await holds(storage, "/a", "new");
    },
  },
  {
    name: "an aborted upload publishes nothing, and leaves an old file as it was",
    needs: "atomicUploads",
    async check(storage) {
      await interrupt(storage, "half", false);
      await lists(storage, "/", []);
      await put(storage, "/a", "old");
      await interrupt(storage, "half", true);
      await holds(storage, "/a", "old");
      await lists(storage, "/", ["a"]);
    },
  },
  {
    name: "of two simultaneous uploads one wins whole",
    needs: "atomicUploads",
    async check(storage) {
      const [long, short] = [await begin(storage, "/a", "AAAA"), await begin(storage, "/a", "b")];
      await long.write(Buffer.from("AAAA"));
      await short.write(Buffer.from("b"));
      await Promise.all([long, short].map(async (upload) => upload.commit()));
      assert.match((await bytesOf(storage, "/a")).toString(), /^(A{8}|bb)$/);
    },
  },
  {
    name: "an interrupted upload can be continued, by its owner alone",
    needs: "keepParts",
    async check(storage) {
      await interrupt(storage, "01234", true);
      assert.equal(await storage.partSize?.("/a", "ada"), 5);
      assert.equal(await storage.partSize?.("/a", "bob"), undefined);
      await refuses(() => put(storage, "/a", "x", { offset: 6, owner: "ada" }), "invalid-offset");
      await put(storage, "/a", "3456", { offset: 3, owner: "ada" });
      await holds(storage, "/a", "0123456");
      assert.equal(await storage.partSize?.("/a", "ada"), undefined);
    },
  },
  {
    name: "remove drops the owner's part, and an abort that is not resumable keeps none",
    needs: "keepParts",
    async check(storage) {
      await interrupt(storage, "half", true);
      await storage.remove("/a", { owner: "ada" });
      assert.equal(await storage.partSize?.("/a", "ada"), undefined);
      await interrupt(storage, "half", false);
      assert.equal(await storage.partSize?.("/a", "ada"), undefined);
    },
  },
  {
    name: "appending makes a file or adds to it",
    needs: "append",
    async check(storage) {
      await put(storage, "/a", "one", { offset: "end" });
      await put(storage, "/a", "two", { offset: "end" });
      await holds(storage, "/a", "onetwo");
    },
  },
  { name: "appending is refused, and the file stays", without: "append", check: refusesOffset("end") },
  {
    name: "a write continues at its offset, but not past the end",
    needs: "writeAtOffset",
    async check(storage) {
      await put(storage, "/a", "01234");
      await put(storage, "/a", "xyz", { offset: 3 });
      await refuses(() => put(storage, "/a", "!", { offset: 7 }), "invalid-offset");
      await holds(storage, "/a", "012xyz");
    },
  },
  { name: "a write at an offset is refused, and the file stays", without: "writeAtOffset", check: refusesOffset(2) },
  {
    name: "a write in place keeps what arrived before an abort",
    needs: "writeInPlace",
    async check(storage) {
      await put(storage, "/a", "a long version");
      const upload = await begin(storage, "/a", "half", { atomic: false });
      await upload.abort({ resumable: true });
      await holds(storage, "/a", "half");
    },
  },
];
