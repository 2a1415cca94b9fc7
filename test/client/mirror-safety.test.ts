// What a mirror must never lose, and what it must not leave behind.
import { cpSync, existsSync, readdirSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { describe, expect, test } from "vitest";
import { failureOf, openClient } from "../support/client.js";
import { makeFolder } from "../support/folders.js";
import { hawser, MAIN } from "../support/hawser.js";
import {
  bothWays,
  DIRECTIONS,
  interrupt,
  LARGE,
  numbered,
  plant,
  setModes,
  startMirror,
  startOurs,
  tree,
} from "../support/mirrors.js";
import { run } from "../support/processes.js";
import { needs } from "../support/programs.js";

const DELETE = { delete: true };
const NO_MLSD = { without: ["MLST", "MLSD"] };
const DENIED = "550 Permission denied.";

const onListing = (quirk) => ({ MLSD: quirk, LIST: quirk, NLST: quirk });
const isInSub = ({ session, argument }) => /sub\/?$/.test(argument) || session.directory.endsWith("/sub");

/** Every transfer of a file whose content is "bad" fails, whatever name it is uploaded under. */
const BAD_COPIES = {
  RETR: ({ server, path }) => (tree(server.home)[path.slice(1)] === "bad" ? DENIED : undefined),
  async STOR({ server, path, file, usual }) {
    const reply = await usual();
    if (tree(server.home)[path.slice(1)] !== "bad") return reply;
    rmSync(file);
    return "552 Quota exceeded.";
  },
};

describe("a listing that is not whole", () => {
  const FILES = { a: "a", "sub/b": "b", "sub/c": "c" };
  const endsWith = (reply, shown) => ({
    shown: (names, path) => (path.endsWith("/sub") ? names.slice(0, shown) : names),
    on: onListing(async (request) => {
      const usual = await request.usual();
      return isInSub(request) && usual.startsWith("226") ? reply : usual;
    }),
  });
  const changed = (change) => ({ listed: (lines, path) => (path.endsWith("/sub") ? change(lines) : lines) });

  test.for([
    ["is cut", endsWith("226 Output truncated to 1 matches", 1)],
    [
      "is cut, in two lines",
      { ...NO_MLSD, ...endsWith("226-Options: -a -l \r\n226 Output truncated to 1 matches", 1) },
    ],
    ["could not be opened", { ...NO_MLSD, ...endsWith("226 Transfer done (but failed to open directory).", 0) }],
    [
      "could not be read",
      { ...NO_MLSD, ...endsWith("226-Sorry, we were unable to read [.]\r\n226 0 matches total", 0) },
    ],
    ["ends in 426", endsWith("426 Connection closed.", 1)],
    ["ends in 451", endsWith("451 Local error.", 1)],
    ["is refused", { on: onListing((request) => (isInSub(request) ? DENIED : undefined)) }],
    ["has a line that is no entry", changed(([first]) => [first, "?????"])],
    ["is in an unknown format", { ...NO_MLSD, ...changed((lines) => lines.map(() => "?????")) }],
  ])("fails, and nothing is deleted anywhere, if it %s", async ([, quirks]) => {
    const target = { ...FILES, surplus: "s", "sub/surplus": "s" };
    const { to, attempt } = await startMirror("down", { source: FILES, target, ...quirks });
    const outcome = await attempt(DELETE);
    expect(tree(to)).toEqual(target);
    expect(outcome).toBeInstanceOf(Error);
  });

  test.for([
    ["dot files from MLSD", { shown: (names) => names.filter((name) => name[0] !== ".") }],
    ["dot files from LIST", { ...NO_MLSD, shown: (names) => names.filter((name) => name[0] !== ".") }],
    [
      "dot files, and has no SIZE",
      { without: ["MLST", "MLSD", "SIZE"], shown: (names) => names.filter((name) => name[0] !== ".") },
    ],
    ["all after the third name", { shown: (names) => names.slice(0, 3) }],
    ["all of one folder", { shown: (names, path) => (path.endsWith("/sub") ? [] : names) }],
  ])("the backup keeps what the server has, if that silently omits %s", async ([, quirks]) => {
    const files = { ".git/config": "g", ".htaccess": "h", ...FILES, "sub/.env": "e", y: "y", "z/z": "z" };
    const { to, attempt } = await startMirror("down", { source: files, target: files, ...quirks });
    await attempt(DELETE);
    expect(tree(to)).toEqual(files);
  });

  test("a local folder that cannot be read deletes nothing on the server", async (context) => {
    // setpriv comes in the same package.
    needs(context, "prlimit");
    const target = { ...FILES, surplus: "s" };
    const { from, to, ends } = await startMirror("up", { source: FILES, target });
    // Root reads any folder while it has these capabilities.
    const limited = process.getuid() === 0 ? ["setpriv", "--bounding-set=-dac_override,-dac_read_search"] : [];
    const [program, ...args] = [...limited, process.execPath, MAIN, "mirror", ...ends, "--delete"];
    setModes(from, { sub: "311" });
    const { status, stderr } = await run(program, args);
    setModes(from, { sub: "755" });
    expect([status, stderr, tree(to)]).toEqual([1, expect.stringContaining("sub"), target]);
  });
});

describe.each(DIRECTIONS)("deleting, %s", (direction) => {
  const SURPLUS = { old: "o", "gone/a": "a", "gone/sub/b": "b" };

  test("removes what is surplus, dot files and empty folders too", async () => {
    const source = { keep: "k", "empty/": "" };
    const target = { ...SURPLUS, ".dot": "d", "gone/.dot": "d", "hollow/": "", "empty/x": "x" };
    const { to, mirror } = await startMirror(direction, { source, target });
    await mirror({ ...DELETE, dryRun: true });
    expect(tree(to)).toEqual(target);
    await mirror(DELETE);
    expect(tree(to)).toEqual(source);
  });

  test("after one failed copy the others are made, the old file stays, and nothing is deleted", async () => {
    const [source, target] = [
      { a: "new", "z/z/z": "bad" },
      { ...SURPLUS, "z/z/z": "previous" },
    ];
    const { to, mirror } = await startMirror(direction, { source, target, on: BAD_COPIES });
    const { failures } = await failureOf(mirror(DELETE));
    expect(tree(to)).toEqual({ ...target, a: "new" });
    expect(failures).toMatchObject([{ path: "z/z/z" }]);
  });

  describe.each([
    ["a file", (content) => ({ "x/new": content }), { x: "old" }],
    ["a folder", (content) => ({ x: content }), { "x/a": "a", "x/sub/b": "b" }],
  ])("%s in the way of the other kind", (_, sourceWith, target) => {
    test("is replaced", async () => {
      const { to, mirror } = await startMirror(direction, { source: sourceWith("good"), target });
      await mirror(DELETE);
      expect(tree(to)).toEqual(sourceWith("good"));
    });

    test.for([
      ["its replacement fails", sourceWith("bad"), DELETE],
      ["another copy fails", { ...sourceWith("good"), z: "bad" }, DELETE],
      ["maxDelete forbids", sourceWith("good"), { ...DELETE, maxDelete: 0 }],
      ["deleting was not asked for", sourceWith("good"), {}],
    ])("stays if %s", async ([, source, options]) => {
      const { to, attempt } = await startMirror(direction, { source, target, on: BAD_COPIES });
      const outcome = await attempt(options);
      expect(tree(to)).toEqual(target);
      expect(outcome).toBeInstanceOf(Error);
    });
  });

  test.for([
    ["nothing", {}],
    ["only folders", { "a/b/": "" }],
  ])("a source that holds %s empties the target only with allowEmpty", async ([, source]) => {
    const { to, attempt, mirror } = await startMirror(direction, { source, target: SURPLUS });
    const outcome = await attempt(DELETE);
    expect(tree(to)).toMatchObject(SURPLUS);
    expect(outcome).toBeInstanceOf(Error);
    await mirror({ ...DELETE, allowEmpty: true });
    expect(tree(to)).toEqual(source);
  });

  test("a missing source is an error, even with allowEmpty", async () => {
    const { from, to, mirror } = await startMirror(direction, { target: SURPLUS });
    rmSync(from, { recursive: true });
    await failureOf(mirror({ ...DELETE, allowEmpty: true }));
    expect(tree(to)).toEqual(SURPLUS);
  });

  test("maxDelete counts the files and folders inside a surplus folder", async () => {
    const { to, attempt, mirror } = await startMirror(direction, { source: { keep: "k" }, target: SURPLUS });
    for (const maxDelete of [0, 2, 4]) {
      const outcome = await attempt({ ...DELETE, maxDelete });
      expect(tree(to)).toMatchObject(SURPLUS);
      expect(outcome).toBeInstanceOf(Error);
    }
    await mirror({ ...DELETE, maxDelete: 5 });
    expect(tree(to)).toEqual({ keep: "k" });
  });

  test.for([false, true])("a rename in letter case loses nothing (the server ignores case: %s)", async (foldsCase) => {
    const source = { README: "new", "Docs/a": "a", "Docs/B": "b" };
    const target = { readme: "previous", "docs/a": "a", "docs/b": "b" };
    const { to, mirror } = await startMirror(direction, { source, target, foldsCase });
    await mirror(DELETE);
    const folded = Object.entries(tree(to)).map(([name, content]) => [name.toLowerCase(), content]);
    const kept = [
      ["readme", "new"],
      ["docs/a", "a"],
      ["docs/b", "b"],
    ];
    expect(folded).toEqual(expect.arrayContaining(kept));
  });

  test.for([
    ["the source lacks it", { a: "a" }, { uploads: "-> ../shared" }],
    ["the source has a folder there", { "uploads/.keep": "" }, { uploads: "-> ../shared" }],
    ["the source has a file there", { uploads: "u" }, { uploads: "-> ../shared" }],
    ["it is in a surplus folder", { a: "a" }, { "old/uploads": "-> ../../shared" }],
  ])("a link to a folder is not emptied if %s", async ([, source, target]) => {
    const server = await startOurs();
    const { to, attempt } = await startMirror(direction, { server, source });
    const shared = direction === "up" ? join(server.home, "shared") : makeFolder();
    const [[name, link]] = Object.entries(target);
    plant(shared, { photo: "p", "sub/photo": "p" });
    plant(to, { [name]: link.replace("shared", basename(shared)) });
    await attempt(DELETE);
    expect(tree(shared)).toMatchObject({ photo: "p", "sub/photo": "p" });
  });

  test("an empty name for the local folder is refused", async () => {
    const { url, remote } = await startMirror("down", { source: { remote: "r" } });
    const cwd = makeFolder({ precious: "p" });
    const { status, stderr } = await hawser(["mirror", ...(direction === "up" ? ["", url] : [url, ""]), "--delete"], {
      cwd,
    });
    expect([tree(cwd), tree(remote)]).toEqual([{ precious: "p" }, { remote: "r" }]);
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^hawser: /)]);
  });
});

test("the library refuses an empty name for the local folder too", async () => {
  const { url } = await startMirror("down", { source: { remote: "r" } });
  const cwd = makeFolder({ precious: "p" });
  const script = `const ftp = await (await import(process.argv[1])).connect(process.argv[2]);
    await ftp.downloadDirectory("", "", { delete: true }).catch(() => console.log("refused"));
    ftp.destroy();`;
  const library = new URL("../../packages/client/dist/index.js", import.meta.url);
  const { stdout } = await run(process.execPath, ["--input-type=module", "-e", script, library, url], { cwd });
  expect([stdout, tree(cwd)]).toEqual(["refused\n", { precious: "p" }]);
});

test("the command has --allow-empty and --max-delete, and names them when it refuses", async () => {
  const { to, command } = await startMirror("down", { target: { a: "a", b: "b" } });
  for (const [flags, named] of [
    [[], /allow-?empty/i],
    [["--allow-empty", "--max-delete", 1], /max-?delete/i],
    [["--allow-empty", "--max-delete", "many"], /max-delete/],
  ]) {
    const { status, stderr } = await command("--delete", ...flags);
    expect([status, stderr, tree(to)]).toEqual([1, expect.stringMatching(named), { a: "a", b: "b" }]);
  }
  expect([(await command("--delete", "--allow-empty", "--max-delete", 2)).status, tree(to)]).toEqual([0, {}]);
});

describe("temporary names", () => {
  const OLD = { f: "previous" };
  const mirrorOf = (ends) => ["mirror", ...ends];
  const putOf = ([local, url]) => ["put", join(local, "f"), `${url}/f`];
  const getOf = ([url, local]) => ["get", `${url}/f`, join(local, "f")];
  const library =
    (work) =>
    async ({ url, local }) =>
      work(await openClient(url), local);
  const command =
    (argsOf, ...flags) =>
    async ({ ends }) =>
      expect(await hawser([...argsOf(ends), ...flags])).toMatchObject({ status: 0 });

  test.for([
    ["uploadDirectory", true, library((ftp, local) => ftp.uploadDirectory(local, ""))],
    [
      "uploadDirectory, atomic: false",
      false,
      library((ftp, local) => ftp.uploadDirectory(local, "", { atomic: false })),
    ],
    ["upload", false, library((ftp, local) => ftp.upload(join(local, "f"), "f"))],
    ["upload, atomic: true", true, library((ftp, local) => ftp.upload(join(local, "f"), "f", { atomic: true }))],
    ["put", true, command(putOf)],
    ["put --in-place", false, command(putOf, "--in-place")],
    ["mirror --in-place", false, command(mirrorOf, "--in-place")],
  ])("%s leaves the live file alone until the new one is whole: %s", async ([, atomic, upload]) => {
    const scene = await startMirror("up", { source: { f: "new" }, target: OLD });
    let live;
    scene.server.on.STOR = ({ usual }) => usual().finally(() => (live = tree(scene.to).f));
    await upload(scene);
    expect([live, tree(scene.to)]).toEqual([atomic ? OLD.f : "new", { f: "new" }]);
  });

  test("none is used on our own server", async () => {
    let trace = "";
    const client = { trace: (line) => (trace += `${line}\n`) };
    const { to, mirror } = await startMirror("up", {
      server: await startOurs(),
      source: { f: "new" },
      target: OLD,
      client,
    });
    await mirror();
    expect(tree(to)).toEqual({ f: "new" });
    expect(trace).not.toContain("> RNTO");
  });

  const refusesDots = ({ path }) => (basename(path).startsWith(".") ? "553 Prohibited file name." : undefined);
  const noOverwrite = ({ file }) =>
    existsSync(file) ? "550 Cannot create a file when that file already exists." : undefined;
  describe.each([
    ["knows no RNFR", { without: ["RNFR", "RNTO"] }],
    ["refuses RNFR", { on: { RNFR: DENIED } }],
    ["refuses RNTO", { on: { RNTO: DENIED } }],
    ["refuses RNFR and DELE", { on: { RNFR: DENIED, DELE: DENIED } }],
    ["refuses dot files", { on: { STOR: refusesDots, RNTO: refusesDots } }],
    ["will not rename onto a file", { on: { RNTO: noOverwrite } }],
  ])("a server that %s", (_, quirks) => {
    test.for([
      ["uploadDirectory", { f: "new", ...numbered(6), "sub/large": LARGE }, ({ mirror }) => mirror()],
      ["put", { f: "new" }, command(putOf)],
    ])("gets the files and no others from %s", async ([, source, upload]) => {
      const scene = await startMirror("up", { source, target: OLD, ...quirks });
      await upload(scene);
      expect(tree(scene.to)).toEqual(tree(scene.from));
    });
  });

  test("a name that is as long as names can be is copied both ways", async () => {
    const source = { ["n".repeat(255)]: "n", ["é".repeat(127)]: LARGE };
    for (const direction of DIRECTIONS) {
      const { from, to, mirror } = await startMirror(direction, { source });
      await mirror();
      expect(tree(to)).toEqual(tree(from));
    }
  });

  test("a server that refuses every RNTO and then every upload does not lose the old file", async () => {
    const { server, to, attempt } = await startMirror("up", { source: { f: "new" }, target: OLD });
    server.on.RNTO = () => (server.on.STOR = DENIED);
    await attempt();
    expect(["previous", "new"]).toContain(tree(to).f);
  });

  test.for([
    ["up", "mirror", mirrorOf],
    ["up", "put", putOf],
    ["down", "mirror", mirrorOf],
  ])("Ctrl-C leaves the target as it was: %s, %s", async ([direction, , argsOf]) => {
    const { to, ends } = await startMirror(direction, { source: { f: LARGE }, target: OLD });
    await interrupt(argsOf(ends), to, "SIGINT");
    expect(tree(to)).toEqual(OLD);
  });

  test.for([...bothWays([["mirror", mirrorOf]]), ["down", "get", getOf]])(
    "what a killed run leaves is never copied, and the next run removes it: %s, %s",
    async ([direction, , argsOf]) => {
      const { from, to, ends } = await startMirror(direction, { source: { f: LARGE }, target: OLD });
      await interrupt(argsOf(ends), to, "SIGKILL");
      expect([tree(to).f, readdirSync(to).length]).toEqual([OLD.f, 2]);

      const onward = await startMirror(direction === "up" ? "down" : "up");
      cpSync(to, onward.from, { recursive: true });
      await onward.mirror();
      expect(tree(onward.to)).toEqual(OLD);

      await command(argsOf)({ ends });
      expect(tree(to)).toEqual(tree(from));
    },
  );

  test.for(DIRECTIONS)("a user's files that only look temporary are copied and kept: %s", async (direction) => {
    const source = { "a.part": "1", ".a.part": "2", "a.tmp": "3", ".hawser-notes.txt": "4" };
    const target = { "b.part": "5", ".b.tmp": "6", ".hawser-list.part": "7" };
    const { to, mirror } = await startMirror(direction, { source, target });
    await mirror();
    expect(tree(to)).toEqual({ ...source, ...target });
  });
});
