import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { memoryStorage, StorageError } from "@hawser/fs";
import { BOUNDS } from "@hawser/protocol";
import { describe, expect, test } from "vitest";
import { readAll } from "../support/raw-client.js";
import { startSession } from "../support/server.js";

/** Leaves of each long line only its type and name. */
const brief = (lines) => lines.map((line) => line.replace(/^([-dl])[-rwx]{9} .*? \d\d:\d\d /, "$1 "));

/** A session whose storage lists each directory as `entriesOf` says. */
function startListing(entriesOf) {
  const storage = {
    ...memoryStorage(),
    async *list(path) {
      yield entriesOf(path).map((name) => ({ name, type: "directory", size: 0, modified: Date.now() }));
    },
  };
  return startSession({ storage: () => storage });
}

test("NLST gives paths that RETR takes, however the directory is spelled", async () => {
  const { ftp, home } = await startSession({ files: { "sub/a.txt": "a", "[x]/a.txt": "a", "other/": "" } });
  symlinkSync("sub", join(home, "link"));
  async function check(cases) {
    for (const [argument, name] of Object.entries(cases)) {
      expect(await ftp.lines(`NLST ${argument}`)).toEqual([name]);
      expect(await ftp.text(`RETR ${name}`)).toBe("a");
    }
  }
  await check({
    sub: "sub/a.txt",
    "sub/": "sub/a.txt",
    "/sub": "/sub/a.txt",
    "./sub": "./sub/a.txt",
    "other/../sub/.": "other/../sub/./a.txt",
    "-a sub": "sub/a.txt",
    "sub/*.txt": "sub/a.txt",
    "sub/a.txt": "sub/a.txt",
    "sub/a.txt/": "/sub/a.txt",
    "[x]": "[x]/a.txt",
    link: "link/a.txt",
  });
  await ftp.expect("CWD sub", 250);
  await check({ "": "a.txt", ".": "a.txt", "-a": "a.txt", "./": "./a.txt", "../sub": "../sub/a.txt" });
  expect(await ftp.lines("NLST ..")).toContain("../sub");
  expect(await ftp.lines("NLST /")).toContain("/sub");
});

describe("the option -R", () => {
  const files = { "a/b/f": "x", "a/g": "x", "c/": "" };

  test("lists a tree like ls, without following links", async () => {
    const { ftp, home } = await startSession({ files });
    symlinkSync("..", join(home, "a/up"));
    const a = ["d b", "- g", "l up -> /"];
    const all = [".:", "d a", "d c", "", "./a:", ...a, "", "./a/b:", "- f", "", "./c:"];
    for (const options of ["-R", "-laR", "-a -R", "--recursive"])
      expect(brief(await ftp.lines(`LIST ${options}`))).toEqual(all);
    expect(brief(await ftp.lines("LIST -R a"))).toEqual(["a:", ...a, "", "a/b:", "- f"]);
    expect(brief(await ftp.lines("LIST -R a/g"))).toEqual(["- g"]);
    expect(brief(await ftp.lines("LIST -r"))).toEqual(["d a", "d c"]);
    expect(await ftp.lines("NLST -R a*")).toEqual(["a", "a/b", "a/g", "a/up", "a/b/f"]);
    expect(await ftp.expect("STAT -R /", 213)).toContain("\r\n/a/b:\r\n");
  });

  test.each([true, false])("leaves out what an override closes, and says so (recursive: %s)", async (recursive) => {
    const { ftp, home } = await startSession({
      files,
      user: { overrides: [{ path: "/a/b", permissions: "", recursive }] },
    });
    symlinkSync("a", join(home, "link"));
    for (const top of ["a", "link"]) {
      expect(String(await readAll(await ftp.begin(`NLST -R ${top}`)))).toBe(`${top}/b\r\n${top}/g\r\n`);
      expect(await ftp.expectNext(226)).toContain("may not list: 1");
    }
  });

  test.each([
    ["denied", 550],
    ["failed", 451],
    ["not-found", 226],
  ])("a directory that is %s ends it with %i", async (kind, code) => {
    const { ftp } = await startListing((path) => {
      if (path === "/") return ["d"];
      throw new StorageError(kind);
    });
    (await ftp.begin("LIST -R")).resume();
    await ftp.expectNext(code);
  });

  test("a tree that is too wide or too deep ends it with 550", async () => {
    const names = (count) => Array.from({ length: count }, (_, at) => `d${at}`);
    for (const [entriesOf, code, text] of [
      [(path) => (path === "/" ? names(BOUNDS.listedDirectories) : []), 226, "complete"],
      [(path) => (path === "/" ? names(BOUNDS.listedDirectories + 1) : []), 550, "More than 10000 directories"],
      [() => ["d"], 550, "deeper than 256"],
    ]) {
      const { ftp } = await startListing(entriesOf);
      (await ftp.begin("NLST -R")).resume();
      expect(await ftp.expectNext(code)).toContain(text);
    }
  });
});

describe("links", () => {
  async function start() {
    const started = await startSession({ files: { "old/": "", "shared/sub/f": "kept" } });
    const links = { folder: "../shared", file: join(started.home, "shared/sub/f"), dangling: "nowhere", out: "/" };
    for (const [name, target] of Object.entries(links)) symlinkSync(target, join(started.home, "old", name));
    return started;
  }

  test("MLSD and MLST never call a link a directory, nor show a path of the host", async () => {
    const { ftp, home } = await start();
    expect(await ftp.text("MLSD old")).not.toContain(home);
    await ftp.expect("OPTS MLST type;", 200);
    const link = "type=OS.unix=symlink;";
    expect(await ftp.lines("MLSD old")).toEqual([
      `${link} dangling`,
      "type=file; file",
      `${link} folder`,
      `${link} out`,
    ]);
    expect(await ftp.expect("MLST old/folder", 250)).toContain(link);
    expect(await ftp.expect("MLST old/file", 250)).toContain("type=file;");
    expect(await ftp.lines("MLSD old/folder")).toEqual(["type=dir; sub"]);
    await ftp.expect("CWD old/folder", 250);
    for (const line of ["MLST", "MLST .", "MLST /old/folder/", "MLST sub"])
      expect(await ftp.expect(line, 250)).toContain("type=dir;");
  });

  test.each(["folder", "file", "dangling", "out"])("DELE removes the link %s alone, and RMD refuses", async (name) => {
    const { ftp } = await start();
    await ftp.expect(`RMD old/${name}`, 550);
    await ftp.expect(`DELE old/${name}`, 250);
    expect(await ftp.lines("NLST old")).not.toContain(`old/${name}`);
    expect(await ftp.text("RETR shared/sub/f")).toBe("kept");
  });

  test.each(["folder", "file", "dangling", "out"])("a rename moves the link %s alone", async (name) => {
    const { ftp } = await start();
    await ftp.expect(`RNFR old/${name}`, 350);
    await ftp.expect("RNTO old/moved", 250);
    expect(await ftp.text("LIST old")).toMatch(/^l.* moved -> /m);
    expect(await ftp.text("RETR shared/sub/f")).toBe("kept");
  });
});
