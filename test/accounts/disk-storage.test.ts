import { readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { diskStorage } from "@hawser/fs";
import { impersonation } from "@hawser/native";
import { expect, test } from "vitest";
import { makeFolder } from "../support/folders.js";
import { ADA, needsRoot, STAFF } from "./machine.js";

test("a thread that acts as a user keeps no capability over files or quotas", (context) => {
  needsRoot(context);
  const read = () => readFileSync("/proc/thread-self/status", "utf8");
  const status = impersonation().runAs({ uid: ADA, gid: ADA, groups: [STAFF] }, read);
  expect(status).toContain(`Uid:\t0\t0\t0\t${ADA}\n`);
  expect(status).toContain(`Groups:\t${STAFF} \n`);
  expect(status).toContain("CapEff:\t00000000000000c0\n");
});

test.each([[{ uid: -1, gid: 0, groups: [] }], [{ token: 1n }]])(
  "nothing runs as the impossible %o",
  async (identity) => {
    const home = makeFolder();
    await expect(diskStorage(home, { identity }).mkdir("/d")).rejects.toMatchObject({ kind: "failed" });
    expect(readdirSync(home)).toEqual([]);
  },
);

test("realPath resolves links as far as the path exists, and never leaves the root", async () => {
  const home = makeFolder({ "a/b/f": "" });
  const links = { link: "a/b", dangling: "nowhere", out: makeFolder() };
  for (const [name, target] of Object.entries(links)) symlinkSync(target, join(home, name));
  const paths = ["/", "/link/f", "/link/new/deeper", "/link/f/below", "/dangling", "/out/f"];
  const real = await Promise.all(paths.map(diskStorage(home).realPath));
  expect(real).toEqual(["/", "/a/b/f", "/a/b/new/deeper", "/a/b/f/below", "/dangling", "/out/f"]);
});

test("usage counts files and parts, but neither drafts nor links", async () => {
  const home = makeFolder({
    f: "1",
    "a/b/g": "22",
    "a/.hawser-x.part": "4444",
    [`a/.hawser-${"0".repeat(32)}.0`]: "88888888",
  });
  symlinkSync("a", join(home, "link"));
  symlinkSync("f", join(home, "file-link"));
  const storage = diskStorage(home);
  expect(await storage.usage()).toBe(7);
  await expect(storage.usage(AbortSignal.abort(new Error("enough")))).rejects.toThrow("enough");
  expect(await storage.freeSpace("/a")).toBeGreaterThan(0);
});

test.each([
  ["old", { offset: "end" }, false, "old"],
  ["old", { offset: 3 }, false, "old"],
  ["old", { atomic: false }, false, undefined],
  [undefined, { offset: "end" }, false, undefined],
  ["old", { offset: "end" }, true, "oldnew"],
])("aborting in place: %s, written with %j, resumable %s, leaves %s", async (before, options, resumable, after) => {
  const home = makeFolder(before ? { f: before } : {});
  const upload = await diskStorage(home).write("/f", options);
  await upload.write(Buffer.from("new"));
  await upload.abort({ resumable });
  expect(readdirSync(home).map((name) => readFileSync(join(home, name), "utf8"))).toEqual(after ? [after] : []);
});
