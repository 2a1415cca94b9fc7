import assert from "node:assert/strict";
import type { Storage, Upload } from "../storage.js";
import { begin, holds, lists, put, refuses, type Rule } from "./check.js";

const ADA = { owner: "ada" };

/** In two writes, since a storage may hold a small first chunk back. */
async function running(storage: Storage, path: string, content: string): Promise<Upload> {
  const upload = await begin(storage, path, content.slice(0, 1), ADA);
  await upload.write(Buffer.from(content.slice(1)));
  return upload;
}

/** A transfer that wakes up must fail, at its write or at its commit. */
async function wake(upload: Upload): Promise<void> {
  await refuses(
    async () => {
      try {
        await upload.write(Buffer.from("stale"));
      } catch (error) {
        await upload.abort({ resumable: true });
        throw error;
      }
      await upload.commit();
    },
    "denied",
    "not-found",
  );
}

async function askSize(storage: Storage, path: string) {
  const [id, size] = [await storage.partId?.(path, "ada"), await storage.partSize?.(path, "ada")];
  assert.ok(size !== undefined, "partSize must see the unfinished upload");
  return { ...ADA, offset: size, resumes: { of: "part", size, id } } as const;
}

const dropsPart = (what: string, change: (storage: Storage) => Promise<unknown>): Rule => ({
  name: `${what} drops the owner's running upload`,
  needs: "takeOver",
  async check(storage) {
    await put(storage, "/b", "b");
    const earlier = await running(storage, "/a", "01234");
    await change(storage);
    await wake(earlier);
    assert.equal(await storage.partSize?.("/a", "ada"), undefined);
  },
});

export const resumeRules: readonly Rule[] = [
  {
    name: "a resume takes a running upload over, and that can then change nothing",
    needs: "takeOver",
    async check(storage) {
      await put(storage, "/a", "old");
      const earlier = await running(storage, "/a", "01234");
      const resume = await askSize(storage, "/a");
      const later = await begin(storage, "/a", "0123456789".slice(resume.offset), resume);
      await wake(earlier);
      await later.commit();
      await holds(storage, "/a", "0123456789");
    },
  },
  {
    name: "an upload that may be whole leaves the client a byte to send",
    needs: "takeOver",
    async check(storage) {
      const upload = await running(storage, "/a", "01234");
      assert.equal(await storage.partSize?.("/a", "ada"), 4);
      await upload.abort({ resumable: true, mayBeWhole: true });
      assert.equal(await storage.partSize?.("/a", "ada"), 4);
      await put(storage, "/a", "5", { ...ADA, offset: 5 });
      await holds(storage, "/a", "012345");
    },
  },
  {
    name: "a resume whose part is gone or replaced is refused, and never reaches the old file",
    needs: "takeOver",
    async check(storage) {
      await put(storage, "/a", "the old version");
      await (await running(storage, "/a", "first")).abort({ resumable: true });
      const resume = await askSize(storage, "/a");
      await (await running(storage, "/a", "second")).abort({ resumable: true });
      await refuses(() => put(storage, "/a", "!", resume), "invalid-offset");
      await put(storage, "/a", "the third version", ADA);
      await refuses(() => put(storage, "/a", "!", resume), "invalid-offset");
      await (await running(storage, "/a", "lost")).abort({ resumable: false, guardOldFile: true });
      await refuses(() => put(storage, "/a", "!", { ...ADA, offset: 4 }), "invalid-offset");
      await holds(storage, "/a", "the third version");
    },
  },
  {
    name: "a part is cut to length only when it is published",
    needs: "takeOver",
    async check(storage) {
      await (await running(storage, "/a", "0123456789")).abort({ resumable: true });
      await (await begin(storage, "/a", "xy", { ...ADA, offset: 2 })).abort({ resumable: true });
      await put(storage, "/a", "z", { ...ADA, offset: 6 });
      await holds(storage, "/a", "01xy45z");
    },
  },
  dropsPart("a new upload", (storage) => put(storage, "/a", "new", ADA)),
  dropsPart("remove", (storage) => storage.remove("/a", ADA)),
  dropsPart("a rename onto the name", (storage) => storage.rename("/b", "/a", ADA)),
  {
    name: "a running upload moves with its directory",
    needs: "takeOver",
    async check(storage) {
      await storage.mkdir("/d");
      const upload = await running(storage, "/d/a", "01234");
      await storage.rename("/d", "/e");
      await refuses(() => upload.commit(), "not-found", "denied");
      const resume = await askSize(storage, "/e/a");
      await put(storage, "/e/a", "012345".slice(resume.offset), resume);
      await holds(storage, "/e/a", "012345");
    },
  },
  {
    name: "an append that is given up leaves another's bytes",
    needs: "takeOver",
    async check(storage) {
      await put(storage, "/a", "log ");
      const failing = await begin(storage, "/a", "ada ", { ...ADA, offset: "end" });
      await put(storage, "/a", "bob", { owner: "bob", offset: "end" });
      await failing.abort({ resumable: false });
      await holds(storage, "/a", "log ada bob");
    },
  },
  {
    name: "a writer in place that has been taken over changes nothing",
    needs: "takeOver",
    async check(storage) {
      for (const how of [{ offset: "end" }, { atomic: false }] as const) {
        const earlier = await begin(storage, "/a", "first", { ...ADA, ...how });
        await put(storage, "/a", "other", { ...ADA, atomic: false });
        await wake(earlier);
        await holds(storage, "/a", "other");
      }
    },
  },
  {
    name: "an unconfirmed upload replaces only another, and is otherwise kept as a part",
    needs: "unconfirmedUploads",
    async check(storage) {
      const unconfirmed = async (content: string) =>
        (await begin(storage, "/a", content, ADA)).commit({ unconfirmed: true });
      await unconfirmed("first");
      await unconfirmed("second");
      await holds(storage, "/a", "second");
      assert.equal((await storage.stat("/a")).unconfirmed, true);
      await put(storage, "/a", "confirmed");
      await refuses(() => unconfirmed("third"), "exists");
      await holds(storage, "/a", "confirmed");
      await lists(storage, "/", ["a"]);
      await askSize(storage, "/a");
    },
  },
];
