import assert from "node:assert/strict";
import { entriesOf, holds, lists, put, refuses, type Rule } from "./check.js";

export const directoryRules: readonly Rule[] = [
  {
    name: "the root is an empty directory that cannot be made or removed",
    async check(storage) {
      assert.equal((await storage.stat("/")).type, "directory");
      await lists(storage, "/", []);
      await refuses(() => storage.mkdir("/"), "exists", "denied");
      await refuses(() => storage.rmdir("/"), "denied");
    },
  },
  {
    name: "a directory exists from mkdir to rmdir, with or without files",
    async check(storage) {
      await storage.mkdir("/d");
      assert.equal((await storage.stat("/d")).type, "directory");
      await put(storage, "/d/a", "1");
      await storage.remove("/d/a");
      await lists(storage, "/d", []);
      await storage.rmdir("/d");
      await refuses(() => storage.stat("/d"), "not-found");
    },
  },
  {
    name: "a listing holds each child once, with its type and size",
    async check(storage) {
      await storage.mkdir("/d");
      await storage.mkdir("/d/sub");
      for (const path of ["/d/a", "/d/sub/deep", "/d-beside"]) await put(storage, path, "123");
      const found = (await entriesOf(storage, "/d")).map(({ name, type, size }) => [
        name,
        type === "file" ? size : type,
      ]);
      assert.deepEqual(found, [
        ["a", 3],
        ["sub", "directory"],
      ]);
    },
  },
  {
    name: "a listing can be left early",
    async check(storage) {
      await put(storage, "/a", "1");
      const batches = storage.list("/")[Symbol.asyncIterator]();
      await batches.next();
      await batches.return?.();
      await lists(storage, "/", ["a"]);
    },
  },
  {
    name: "a missing directory is not-found, and nothing is made in it",
    async check(storage) {
      await refuses(() => entriesOf(storage, "/d"), "not-found");
      await refuses(() => storage.rmdir("/d"), "not-found");
      await refuses(() => storage.mkdir("/d/sub"), "not-found");
      await refuses(() => put(storage, "/d/a", "1"), "not-found");
      await lists(storage, "/", []);
    },
  },
  {
    name: "mkdir refuses a name that is taken",
    async check(storage) {
      await storage.mkdir("/d");
      await put(storage, "/a", "1");
      await refuses(() => storage.mkdir("/d"), "exists");
      await refuses(() => storage.mkdir("/a"), "exists");
    },
  },
  {
    name: "rmdir refuses a directory that holds a file or a directory",
    async check(storage) {
      for (const path of ["/d", "/d/sub"]) await storage.mkdir(path);
      await refuses(() => storage.rmdir("/d"), "not-empty");
      await put(storage, "/d/sub/a", "kept");
      await refuses(() => storage.rmdir("/d/sub"), "not-empty");
      await holds(storage, "/d/sub/a", "kept");
    },
  },
  {
    name: "a directory is not taken for a file",
    async check(storage) {
      await storage.mkdir("/d");
      await refuses(() => storage.read("/d"), "is-directory");
      await refuses(() => put(storage, "/d", "1"), "is-directory");
      await refuses(() => storage.remove("/d"), "is-directory", "denied");
      await lists(storage, "/d", []);
    },
  },
  {
    name: "a file is not taken for a directory",
    async check(storage) {
      await put(storage, "/a", "kept");
      await refuses(() => entriesOf(storage, "/a"), "not-directory");
      await refuses(() => storage.rmdir("/a"), "not-directory");
      await refuses(() => storage.mkdir("/a/d"), "not-directory", "not-found");
      await refuses(() => put(storage, "/a/b", "1"), "not-directory", "not-found");
      await holds(storage, "/a", "kept");
    },
  },
  {
    name: "rename moves a directory with its contents, but not into itself",
    needs: "renameDirectories",
    async check(storage) {
      await storage.mkdir("/d");
      await put(storage, "/d/a", "moved");
      await refuses(() => storage.rename("/d", "/d/sub"), "denied", "bad-name");
      await storage.rename("/d", "/e");
      await lists(storage, "/", ["e"]);
      await holds(storage, "/e/a", "moved");
    },
  },
  {
    name: "renaming a directory is refused, and its contents stay",
    without: "renameDirectories",
    async check(storage) {
      await storage.mkdir("/d");
      await put(storage, "/d/a", "kept");
      await refuses(() => storage.rename("/d", "/e"), "unsupported");
      await lists(storage, "/", ["d"]);
      await holds(storage, "/d/a", "kept");
    },
  },
];
