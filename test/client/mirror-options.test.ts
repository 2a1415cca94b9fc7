import { once } from "node:events";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { failureOf, openClient } from "../support/client.js";
import { makeFolder } from "../support/folders.js";
import { hawser } from "../support/hawser.js";
import {
  bothWays,
  DIRECTIONS,
  LARGE,
  modesIn,
  numbered,
  plant,
  setModes,
  SOURCE_TIME,
  startMirror,
  startOurs,
  TARGET_TIME,
  tree,
} from "../support/mirrors.js";
import { freePort } from "../support/ports.js";
import { startQuirky } from "../support/quirky-server.js";
import { eventually } from "../support/waiting.js";

const filesNamed = (names) => Object.fromEntries(names.map((name) => [name, name]));
const filesIn = (folder) =>
  Object.keys(tree(folder))
    .filter((name) => !name.endsWith("/"))
    .sort();

describe("filters", () => {
  const ALL = [
    "#x",
    ".env",
    "B.LOG",
    "a.log",
    "a1.js",
    "build/o.js",
    "doc/a.md",
    "doc/x/y/a.md",
    "keep.log",
    "src/build",
    "src/c.log",
    "src/doc/a.md",
    "src/m.js",
  ];
  const allBut = (...names) => ALL.filter((name) => !names.includes(name));

  test.for(
    bothWays([
      [{ exclude: ["*.log"] }, allBut("a.log", "keep.log", "src/c.log")],
      [{ exclude: ["/*.log"] }, allBut("a.log", "keep.log")],
      [{ exclude: ["build"] }, allBut("build/o.js", "src/build")],
      [{ exclude: ["build/"] }, allBut("build/o.js")],
      [{ exclude: ["doc/*.md"] }, allBut("doc/a.md")],
      [{ exclude: ["doc/**/a.md"] }, allBut("doc/a.md", "doc/x/y/a.md")],
      [{ exclude: ["**/doc/a.md"] }, allBut("doc/a.md", "src/doc/a.md")],
      [{ exclude: ["src/**"] }, ALL.filter((name) => !name.startsWith("src/"))],
      [{ exclude: ["?[0-9].js", "[!a-z].LOG", "*env", String.raw`\#x`] }, allBut("a1.js", "B.LOG", ".env", "#x")],
      [{ exclude: ["src?m.js", "src*c.log", "a.lo", "a1.j.", "(a).log"] }, ALL],
      [{ exclude: ["*.log", "!keep.log"] }, allBut("a.log", "src/c.log")],
      [{ exclude: ["!keep.log", "*.log"] }, allBut("a.log", "keep.log", "src/c.log")],
      [{ exclude: ["build/", "!build/o.js"] }, allBut("build/o.js")],
      [{ exclude: ["*.log"], include: ["keep.*"] }, allBut("a.log", "src/c.log")],
      [{ include: ["*.js"] }, ["a1.js", "build/o.js", "src/m.js"]],
      [{ include: ["/doc/", ".env"] }, [".env", "doc/a.md", "doc/x/y/a.md"]],
    ]),
  )("%s: %j", async ([direction, options, copied]) => {
    const { to, mirror } = await startMirror(direction, { source: filesNamed(ALL) });
    await mirror(options);
    expect(filesIn(to)).toEqual(copied);
  });

  test.for(["library", "command"])("the %s reads patterns from files, also as Windows saves them", async (door) => {
    const { to, mirror, command } = await startMirror("up", { source: filesNamed(ALL) });
    const lists = makeFolder({ out: "\ufeff*.log  \r\n\r\n#x\r\n/doc/", in: "# Wanted:\nkeep.log\n" });
    const [out, back] = [join(lists, "out"), join(lists, "in")];
    const flags = ["--exclude", "*.js", "--exclude", ".env", "--include", "m.js", "--include", "a1.js"];
    const options = { exclude: ["*.js", ".env"], include: ["m.js", "a1.js"], excludeFrom: [out], includeFrom: [back] };
    await (door === "library" ? mirror(options) : command(...flags, "--exclude-from", out, "--include-from", back));
    expect(filesIn(to)).toEqual(["#x", "B.LOG", "a1.js", "keep.log", "src/build", "src/doc/a.md", "src/m.js"]);
  });

  test("patterns may end in CR alone, and are refused in an encoding in which none would match", async () => {
    const { to, mirror } = await startMirror("up", { source: filesNamed(["a.log", "b.tmp", "c.txt"]) });
    const lists = makeFolder({ cr: "*.log\r*.tmp\r", latin1: Buffer.from("na\u00efve.txt\n", "latin1") });
    await expect(mirror({ excludeFrom: [join(lists, "latin1")] })).rejects.toThrow("not UTF-8 text");
    await mirror({ excludeFrom: [join(lists, "cr")] });
    expect(filesIn(to)).toEqual(["c.txt"]);
  });

  test("a missing file of patterns stops the run", async () => {
    const { to, command } = await startMirror("up", { source: { a: "a" }, target: { b: "b" } });
    const { status, stderr } = await command("--delete", "--exclude-from", join(makeFolder(), "absent"));
    expect([status, stderr, tree(to)]).toEqual([1, expect.stringMatching(/absent.*no such file/i), { b: "b" }]);
  });

  test.for(bothWays([[{ exclude: ["*.log", "cache/"] }], [{ include: ["*.js"] }]]))(
    "what is left out is never deleted or replaced: %s, %j",
    async ([direction, options]) => {
      const kept = filesNamed(["a.log", "b.log", "cache/x", "old/sub/c.log"]);
      const target = { ...kept, ...filesNamed(["gone.js", "old/gone.js", "old/sub/gone.js"]) };
      const { to, mirror } = await startMirror(direction, { source: { "m.js": "m", "a.log": "new" }, target });
      await mirror({ ...options, delete: true, maxDelete: 3 });
      expect(tree(to)).toEqual({ ...kept, "m.js": "m" });
    },
  );

  test.for(DIRECTIONS)("an excluded file stays in a folder that is in the way of a file: %s", async (direction) => {
    const { to, attempt } = await startMirror(direction, { source: { x: "x" }, target: { "x/a.log": "a" } });
    await attempt({ exclude: ["*.log"], delete: true });
    expect(tree(to)).toEqual({ "x/a.log": "a" });
  });

  test("an excluded folder may be unreadable", async () => {
    const refuse = ({ path }) => (path.endsWith("/private") ? "550 Permission denied." : undefined);
    const on = { CWD: refuse, MLSD: refuse };
    const { to, mirror } = await startMirror("down", { source: { a: "a", "private/b": "b" }, target: { c: "c" }, on });
    await mirror({ exclude: ["private/"], delete: true });
    expect(tree(to)).toEqual({ a: "a" });
  });
});

describe("finding changes", () => {
  const SOURCE = { edited: "one", same: "same", "sub/large one": LARGE };
  const NO_MFMT = { without: ["MFMT"] };

  test.for(DIRECTIONS)("an edit of the same size with an older time is found: %s", async (direction) => {
    const { from, to, mirror } = await startMirror(direction, { source: SOURCE });
    await mirror();
    plant(from, { edited: "two" }, TARGET_TIME);
    expect(await mirror()).toMatchObject({ copied: 1, unchanged: 2 });
    expect(tree(to)).toEqual(tree(from));
  });

  test.for(
    bothWays([
      ...["HASH SHA-256*", "XSHA256", "XSHA1", "XMD5", "XCRC"].map((line) => [line, { announces: [line] }, false]),
      ["content", {}, true],
      ["content, if HASH is refused", { announces: ["HASH SHA-256*"], on: { HASH: "502 Not for you." } }, true],
      ["content, without MFMT", NO_MFMT, true],
      ["content, on a server in local time", { ...NO_MFMT, hours: 9 }, true],
    ]),
  )("checksum finds an edit that keeps size and time: %s, by %s", async ([direction, , quirks, downloads]) => {
    const { server, from, to, mirror } = await startMirror(direction, { source: SOURCE, ...quirks });
    await mirror();
    plant(from, { edited: "two", "sub/large one": `${LARGE.slice(0, -1)}!` });
    server.downloads.length = 0;
    expect(await mirror({ checksum: true })).toMatchObject({ copied: 2, unchanged: 1 });
    expect([tree(to), server.downloads.includes("/www/same")]).toEqual([tree(from), downloads]);
  });

  test.for(DIRECTIONS)("checksum copies nothing for a time alone, and force copies all: %s", async (direction) => {
    const { mirror } = await startMirror(direction, { server: await startOurs(), source: SOURCE, target: SOURCE });
    expect(await mirror({ checksum: true })).toMatchObject({ copied: 0, unchanged: 3 });
    await mirror();
    expect(await mirror({ force: true })).toMatchObject({ copied: 3, unchanged: 0 });
  });

  test.for(["--checksum", "--force"])("the command has %s", async (flag) => {
    const { to, command } = await startMirror("up", { source: { f: "new" } });
    plant(to, { f: "old" }, SOURCE_TIME);
    expect([await command(flag), tree(to)]).toMatchObject([{ status: 0 }, { f: "new" }]);
  });
});

describe.each(DIRECTIONS)("modes, %s", (direction) => {
  const FILES = { secret: "s", script: "x", large: LARGE };
  const MODES = { secret: "600", script: "755", large: "640" };

  test.for([
    ["MLSD", () => startQuirky()],
    ["LIST", () => startQuirky({ without: ["MLST", "MLSD"] })],
    ["our server", () => startOurs()],
  ])("files get the source's, also when nothing else changed: %s", async ([, start]) => {
    const { from, to, mirror } = await startMirror(direction, {
      server: await start(),
      source: FILES,
      target: { script: "old" },
    });
    for (const modes of [MODES, { secret: "644", script: "700", large: "444" }]) {
      setModes(from, modes);
      await mirror();
      expect(modesIn(to)).toEqual(modes);
    }
    setModes(from, MODES);
    await mirror({ dryRun: true });
    expect(modesIn(to)).toMatchObject({ secret: "644" });
  });

  test.for(["library", "command"])("a replaced file keeps its own if the %s is told so", async (door) => {
    const target = { secret: "old", script: "old", large: "old" };
    const { from, to, mirror, command } = await startMirror(direction, { source: FILES, target });
    setModes(to, MODES);
    await (door === "library" ? mirror({ modes: false }) : command("--no-modes"));
    expect([tree(to), modesIn(to)]).toEqual([tree(from), MODES]);
  });
});

test("a server cannot make a local file set-user-ID", async () => {
  const { from, to, mirror } = await startMirror("down", { source: { f: "f" } });
  setModes(from, { f: "6755" });
  await mirror();
  expect(modesIn(to)).toEqual({ f: "755" });
});

describe("the command's output", () => {
  const SCENE = { source: { a: "12", b: "345", c: "6789" }, target: { surplus: "s" } };

  test("a summary goes to stderr, also in a pipe, unless -q is given", async () => {
    const { command } = await startMirror("down", SCENE);
    expect(await command()).toMatchObject({ status: 0, stdout: "", stderr: expect.stringMatching(/\b3\b/) });
    expect(await command("-q")).toMatchObject({ status: 0, stdout: "", stderr: "" });
  });

  test.for(DIRECTIONS)("--json prints one object: %s", async (direction) => {
    const { to, command } = await startMirror(direction, SCENE);
    plant(to, { c: "6789" });
    const { status, stdout, stderr } = await command("--json", "--delete");
    expect({ status, stderr }).toMatchObject({ status: 0 });
    const counts = { copied: 2, unchanged: 1, deleted: 1, bytes: 5 };
    expect(JSON.parse(stdout)).toMatchObject({ ...counts, skipped: expect.anything(), failures: [], ok: true });
  });

  const refused = (path) => ({ path, message: expect.stringContaining("Not today") });
  test.for([
    [
      "a file",
      { RETR: ({ path }) => (path.endsWith("/b") ? "550 Not today." : undefined) },
      { copied: 2, failures: [refused("b")] },
    ],
    ["the login", { PASS: "530 Not today." }, { copied: 0, failures: [refused(expect.any(String))] }],
  ])("--json prints it too when %s is refused", async ([, on, expected]) => {
    const { command } = await startMirror("down", { ...SCENE, on });
    const { status, stdout, stderr } = await command("--json", "--delete");
    expect({ status, stdout, stderr }).toMatchObject({ status: 1, stdout: expect.stringMatching(/^\{/) });
    expect(JSON.parse(stdout)).toMatchObject({ ...expected, deleted: 0, ok: false });
  });

  test.for(DIRECTIONS)("Node has nothing to warn of with -j 12: %s", async (direction) => {
    const source = numbered(30, (at) => `d${at % 15}/f${at}`);
    const { to, command } = await startMirror(direction, { server: await startOurs(), source });
    expect([await command("-q", "-j", 12, "--rate", "1MiB"), tree(to)]).toMatchObject([
      { status: 0, stderr: "" },
      source,
    ]);
  });
});

test.for([
  ["mirror", "down", "RETR", ({ ends }) => ends],
  ["get", "down", "RETR", ({ url, local }) => [`${url}/f`, join(local, "f")]],
  ["put", "up", "STOR", ({ url, local }) => [join(local, "f"), `${url}/f`]],
])("%s retries, unless --retries 0 is given", async ([name, direction, verb, argsOf]) => {
  const scene = await startMirror(direction, { source: { f: "f" } });
  for (const [flags, status, files] of [
    [["--retries", 0], 1, {}],
    [[], 0, { f: "f" }],
  ]) {
    const replies = ["451 Try again."];
    scene.server.on[verb] = () => replies.pop();
    expect([(await hawser([name, ...argsOf(scene), ...flags])).status, tree(scene.to)]).toEqual([status, files]);
  }
});

describe("the client's state", () => {
  test("an error's code is the reply's number, or the system's name", async () => {
    const { url } = await startQuirky({ on: { DELE: "450 Busy.", MKD: () => new Promise(() => {}) } });
    const ftp = await openClient(url);
    const errors = [
      await failureOf(ftp.read("missing")),
      await failureOf(ftp.remove("f")),
      await failureOf(openClient(`ftp://127.0.0.1:${await freePort()}`)),
      await failureOf(openClient(url, { timeout: 300 }).then((impatient) => impatient.mkdir("d"))),
    ];
    expect(errors.map(({ code }) => code)).toEqual([550, 450, "ECONNREFUSED", "ETIMEDOUT"]);
  });

  test.for([
    ["close()", (ftp) => ftp.close()],
    ["destroy()", (ftp) => ftp.destroy()],
    ["a connection that is lost while idle", (_, socket) => socket.destroy()],
    ["a 421 while idle", (_, socket) => socket.end("421 Timeout.\r\n")],
  ])("closed is true after %s", async ([, end]) => {
    const { url, sessions } = await startQuirky();
    const ftp = await openClient(url);
    await failureOf(ftp.read("missing"));
    expect(ftp.closed).toBe(false);
    await end(ftp, sessions[0].socket);
    await eventually(() => expect(ftp.closed).toBe(true), 3000);
  });

  test("with retry, a lost connection does not close the client", async () => {
    const { url, sessions } = await startQuirky();
    const ftp = await openClient(url, { retry: { delay: 1 } });
    await once(sessions[0].socket.end(), "close");
    expect([ftp.closed, await ftp.pwd(), ftp.closed]).toEqual([false, "/", false]);
  });
});
