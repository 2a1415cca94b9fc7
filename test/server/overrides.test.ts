import { readFileSync, readdirSync, renameSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { diskStorage, mountStorage } from "@hawser/fs";
import { describe, expect, test } from "vitest";
import { startServer, startSession } from "../support/server.js";

async function start(overrides) {
  const server = await startServer({
    files: { "a/kept/f": "x", "a/kept/sub/g": "y", "a/keptx/": "", free: "" },
    user: { overrides },
  });
  symlinkSync("a/kept", join(server.home, "link"));
  symlinkSync("a/kept/f", join(server.home, "file-link"));
  return server.logIn();
}

test.each(["/a/kept", "/a//kept/", "/link"])(
  "no spelling, link or rename gets around an override for %s",
  async (path) => {
    const ftp = await start([{ path, permissions: "elr", recursive: true }]);
    for (const name of ["a/kept/f", "/a/./kept/sub/../new", "link/f", "link/sub/new", "file-link"])
      await ftp.expectRefusal(`STOR ${name}`, 550);
    for (const line of [
      "DELE link/f",
      "MKD link/d",
      "RMD a/kept",
      "SITE CHMOD 777 file-link",
      "RNFR a",
      "RNFR a/kept",
      "RNFR link/f",
    ]) {
      await ftp.expect(line, 550);
    }
    for (const target of ["link/new", "a/kept", "a"]) {
      await ftp.expect("RNFR free", 350);
      await ftp.expect(`RNTO ${target}`, 550);
    }
    await ftp.upload("STOR a/keptx/f", "x");
    await ftp.expect("DELE file-link", 250);
  },
);

test("an override that is not recursive covers one directory, and the longest path counts", async () => {
  const ftp = await start([
    { path: "/a/kept", permissions: "w" },
    { path: "/a", permissions: "elr", recursive: true },
  ]);
  await ftp.upload("STOR a/kept/new", "x");
  for (const line of ["RETR a/kept/f", "LIST a/kept", "NLST a/kept/*", "STOR a/kept/sub/new"])
    await ftp.expectRefusal(line, 550);
  for (const line of ["CWD a/kept", "SIZE a/kept/f", "HASH a/kept/f"]) await ftp.expect(line, 550);
  await ftp.download("LIST a/kept/sub");
  await ftp.expect("CWD a/kept/sub", 250);
});

describe.each(["a disk", "a mount"])("on %s, a link that is swapped in after the check", (kind) => {
  const CLOSED = [{ path: "/private", permissions: "", recursive: true }];

  /** `verb` finds `/door` as it was, and then runs with `link` in its place. */
  async function startSwapping(verb, door, link) {
    const files = { "private/f": "secret", "private/d/": "", "public/f": "open", "public/d/": "", mine: "mine" };
    const storage = ({ home }) =>
      kind === "a disk" ? diskStorage(home) : mountStorage([{ path: "/", storage: diskStorage(home) }]);
    function beforeCommand(attempt) {
      if (attempt.verb !== verb) return;
      renameSync(join(home, "public"), join(home, "away"));
      symlinkSync("private", join(home, "public"));
      symlinkSync(link, join(home, "next"));
      renameSync(join(home, "next"), join(home, "door"));
    }
    const { ftp, home } = await startSession({ files, storage, user: { overrides: CLOSED }, hooks: { beforeCommand } });
    if (door) symlinkSync(door, join(home, "door"));
    const state = () => [
      readdirSync(join(home, "private")),
      readFileSync(join(home, "private/f"), "utf8"),
      statSync(join(home, "private/f")).ctimeMs,
    ];
    const before = state();
    return { ftp, expectUntouched: () => expect(state()).toEqual(before) };
  }

  test.each([
    ["RETR", "RETR door/f"],
    ["LIST", "LIST -R door"],
    ["MLSD", "MLSD door"],
    ["STOR", "STOR door/f"],
    ["APPE", "APPE door/f"],
    ["SIZE", "SIZE door/f"],
    ["HASH", "HASH door/f"],
    ["DELE", "DELE door/f"],
    ["MKD", "MKD door/new"],
    ["RMD", "RMD door/d"],
    ["MFMT", "MFMT 20200101000000 door/f"],
    ["SITE CHMOD", "SITE CHMOD 777 door/f"],
  ])("does not let %s into a closed folder", async (verb, line) => {
    const { ftp, expectUntouched } = await startSwapping(verb, "public", "private");
    await ftp.expectRefusal(line, 550);
    expectUntouched();
  });

  test.each([
    ["door/f", "taken"],
    ["mine", "door/f"],
  ])("does not let a rename from %s to %s through", async (from, to) => {
    const { ftp, expectUntouched } = await startSwapping("RNTO", "public", "private");
    await ftp.expect(`RNFR ${from}`, 350);
    await ftp.expect(`RNTO ${to}`, 550);
    expectUntouched();
  });

  test.each(["RETR", "STOR"])("does not let %s through a name that was free", async (verb) => {
    const { ftp, expectUntouched } = await startSwapping(verb, undefined, "private/f");
    await ftp.expectRefusal(`${verb} door`, 550);
    expectUntouched();
  });
});

test("a user with overrides can still use and rename links that lead to open places", async () => {
  const ftp = await start([{ path: "/a/keptx", permissions: "" }]);
  await ftp.upload("STOR file-link", "new");
  await ftp.expect("RNFR link", 350);
  await ftp.expect("RNTO other", 250);
  expect([await ftp.text("RETR other/f"), await ftp.lines("NLST -R other")]).toEqual([
    "new",
    ["other/f", "other/sub", "other/sub/g"],
  ]);
});

test("the links through which an override is named cannot be removed, moved or replaced", async () => {
  const overrides = [{ path: "/top/closed", permissions: "none", recursive: true }];
  const { home, logIn } = await startServer({
    files: { "real/closed/f": "x", "open/": "", free: "" },
    user: { overrides },
  });
  for (const [name, target] of Object.entries({ top: "middle", middle: "real", other: "open" }))
    symlinkSync(target, join(home, name));
  const ftp = await logIn();
  for (const line of ["DELE top", "DELE middle", "RNFR middle", "RNFR real"]) await ftp.expect(line, 550);
  await ftp.expect("RNFR free", 350);
  await ftp.expect("RNTO middle", 550);
  await ftp.expect("DELE other", 250);
});
