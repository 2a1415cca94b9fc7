import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { diskStorage, memoryStorage, mountStorage } from "@hawser/fs";
import { expect, test } from "vitest";
import { collect } from "../support/client.js";
import { makeFolder } from "../support/folders.js";
import { startSession } from "../support/server.js";

function tree() {
  const folder = makeFolder({ "big.bin": Buffer.alloc(200_000, 1), "sub/a.txt": "disk" });
  const root = memoryStorage({ maxSize: 1_000_000 });
  const storage = mountStorage([
    { path: "/", storage: root },
    { path: "/mnt/disk/", storage: diskStorage(folder) },
    { path: "/pub", storage: diskStorage(makeFolder({ "b.txt": "public" })), readOnly: true },
  ]);
  return { folder, root, storage };
}

test("a client sees one tree, in which mounts hide what lies under them", async () => {
  const { root, storage } = tree();
  await (await root.write("/pub")).commit();
  const { ftp } = await startSession({ storage: () => storage });
  await ftp.upload("STOR public", Buffer.from("beside /pub"));
  expect(await ftp.lines("NLST")).toEqual(["mnt", "pub", "public"]);
  await ftp.expect("CWD mnt", 250);
  expect(await ftp.lines("NLST")).toEqual(["disk"]);
  await ftp.upload("STOR note", Buffer.from("between"));
  expect(await root.stat("/mnt/note")).toMatchObject({ size: 7 });
  expect(await ftp.text("RETR disk/sub/a.txt")).toBe("disk");
  expect(await ftp.text("RETR /pub/b.txt")).toBe("public");
  await ftp.expect("RNFR note", 350);
  expect((await ftp.ask("RNTO disk/note")).text).toContain("across mounts");
});

test.for([
  ["rmdir", ["/mnt"], "denied"],
  ["rmdir", ["/mnt/disk"], "denied"],
  ["rename", ["/mnt", "/x"], "denied"],
  ["rename", ["/x", "/pub"], "denied"],
  ["mkdir", ["/mnt"], "exists"],
  ["write", ["/mnt"], "is-directory"],
  ["read", ["/mnt"], "is-directory"],
  ["write", ["/mnt/../pub/x"], "read-only"],
  ["mkdir", ["/pub/x"], "read-only"],
  ["rmdir", ["/pub/x"], "read-only"],
  ["remove", ["/pub/b.txt"], "read-only"],
  ["rename", ["/pub/b.txt", "/pub/c"], "read-only"],
  ["chmod", ["/pub/b.txt", 0o600], "read-only"],
  ["setModified", ["/pub/b.txt", 0], "read-only"],
])("%s %j is %s", async ([method, [path, second], kind]) => {
  await expect(tree().storage[method](path, second)).rejects.toMatchObject({ kind });
});

test("descriptors, links and optional methods pass through", async () => {
  const { folder, storage } = tree();
  symlinkSync("sub", join(folder, "link"));
  const download = await storage.read("/mnt/disk/big.bin", { offset: 5 });
  expect(download.file.offset).toBe(5);
  await download.close();
  const entries = (await collect(storage.list("/mnt/disk"))).flat();
  expect(entries.find(({ name }) => name === "link").link).toBe("/mnt/disk/sub");
  expect(await storage.realPath("/mnt/disk/link/new")).toBe("/mnt/disk/sub/new");
  const upload = await storage.write("/mnt/disk/half", { owner: "ada" });
  expect(upload.file).toBeDefined();
  await upload.write(Buffer.alloc(10));
  await upload.abort({ resumable: true });
  expect(await storage.partSize("/mnt/disk/half", "ada")).toBe(10);
  expect(await storage.usage()).toBe(200_014);
  expect([await storage.freeSpace("/mnt"), await storage.freeSpace("/pub")]).toEqual([1_000_000 - 1024, 0]);
});

test("without a root mount the top is read-only, and what a storage lacks is made up for", async () => {
  const { usage: _usage, chmod: _chmod, ...plain } = memoryStorage();
  const swept = [];
  const sweeping = (name) => ({ ...memoryStorage(), sweep: async () => void swept.push(name) });
  const storage = mountStorage([
    { path: "/a", storage: plain },
    { path: "/b", storage: sweeping("b") },
    { path: "/c", storage: sweeping("c"), readOnly: true },
  ]);
  const upload = await storage.write("/a/file");
  await upload.write(Buffer.alloc(3));
  await upload.commit();
  await storage.sweep();
  expect([await storage.usage(), swept, storage.realPath]).toEqual([3, ["b"], undefined]);
  await expect(storage.chmod("/a/file", 0)).rejects.toMatchObject({ kind: "unsupported" });
  await expect(storage.mkdir("/d")).rejects.toMatchObject({ kind: "read-only" });
  await expect(collect(storage.list("/d"))).rejects.toMatchObject({ kind: "not-found" });
});

test("a bad table is refused", () => {
  const at = (path) => ({ path, storage: memoryStorage() });
  expect(() => mountStorage([])).toThrow("at least one mount");
  expect(() => mountStorage([at("pub")])).toThrow("must be absolute");
  expect(() => mountStorage([at("/a"), at("/a/")])).toThrow("Two storages are mounted at /a.");
  expect(() => mountStorage([{ path: "/a" }])).toThrow("has no storage");
});
