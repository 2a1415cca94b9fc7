// A read-only storage cannot be given files, so these rules examine the ones that it has.
import assert from "node:assert/strict";
import type { Entry, ReadableStorage } from "../storage.js";
import { joinPath } from "../virtual-path.js";
import { bytesOf, entriesOf, refuses } from "./check.js";

const MOST_ENTRIES = 100;
const MISSING = "/no-such-name-4f1c9a";

interface Found extends Entry {
  readonly path: string;
}

/** The entries nearest to the root. Links are left out, since they may loop. */
async function sample(storage: ReadableStorage): Promise<Found[]> {
  const found: Found[] = [];
  const directories = ["/"];
  for (const directory of directories) {
    const entries = await entriesOf(storage, directory);
    assert.equal(new Set(entries.map(({ name }) => name)).size, entries.length, `${directory} lists a name twice`);
    for (const entry of entries.filter(({ link }) => link === undefined)) {
      const path = joinPath(directory, entry.name);
      if (found.push({ ...entry, path }) === MOST_ENTRIES) return found;
      if (entry.type === "directory") directories.push(path);
    }
  }
  return found;
}

async function smallestFile(storage: ReadableStorage): Promise<Found> {
  const files = (await sample(storage)).filter(({ type, size }) => type === "file" && size > 0);
  const [file] = files.sort((a, b) => a.size - b.size);
  assert.ok(file, `a read-only storage must hold a file that is not empty among its first ${MOST_ENTRIES} entries`);
  return file;
}

export const readOnlyRules: readonly { name: string; check(storage: ReadableStorage): Promise<void> }[] = [
  {
    name: "the root is a directory, and stat agrees with the listings",
    async check(storage) {
      assert.equal((await storage.stat("/")).type, "directory");
      for (const { path, type, size } of await sample(storage)) {
        const info = await storage.stat(path);
        assert.equal(info.type, type, `the type of ${path}`);
        if (type === "file") assert.equal(info.size, size, `the size of ${path}`);
      }
    },
  },
  {
    name: "a read starts at its offset, which may be the end but not past it",
    async check(storage) {
      const { path, size } = await smallestFile(storage);
      const whole = await bytesOf(storage, path);
      assert.equal(whole.length, size, `the bytes of ${path}`);
      for (const offset of [Math.ceil(size / 2), size]) {
        assert.ok(whole.subarray(offset).equals(await bytesOf(storage, path, offset)), `${path} from byte ${offset}`);
      }
      await refuses(() => bytesOf(storage, path, size + 1), "invalid-offset");
    },
  },
  {
    name: "a download can be closed unread, and a listing left early",
    async check(storage) {
      const { path, size } = await smallestFile(storage);
      await (await storage.read(path)).close?.();
      const batches = storage.list("/")[Symbol.asyncIterator]();
      await batches.next();
      await batches.return?.();
      assert.equal((await bytesOf(storage, path)).length, size);
    },
  },
  {
    name: "a missing file or directory is not-found",
    async check(storage) {
      await refuses(() => storage.stat(MISSING), "not-found");
      await refuses(() => bytesOf(storage, MISSING), "not-found");
      await refuses(() => entriesOf(storage, MISSING), "not-found");
    },
  },
];
