import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "vitest";
import { startServer } from "../support/server.js";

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
