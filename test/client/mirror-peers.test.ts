// The mirror against real servers, each of which reports trouble in its own way.
import { chmodSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { certificateFiles, hawser, startConfigured } from "../support/hawser.js";
import {
  bothWays,
  DIRECTIONS,
  interrupt,
  LARGE,
  modesIn,
  numbered,
  plant,
  setModes,
  startMirror,
  tree,
} from "../support/mirrors.js";
import { startPeer } from "../support/peers.js";
import { succeed } from "../support/processes.js";
import { skipOrFail } from "../support/programs.js";

/** Our own command as `nobody`, since modes do not bind root. */
async function startOursAsNobody(context) {
  if (process.getuid() !== 0) skipOrFail(context, "Changing user needs root: sudo npm test");
  const user = "{ name: ada, password: secret, home: home, permissions: elradfmwMT }";
  const { cert, key } = certificateFiles();
  const { port, folder } = await startConfigured(
    `workers: 1\nrunAs: nobody\ntls: { cert: ${cert}, key: ${key} }\nusers: [${user}]`,
  );
  chmodSync(folder, 0o755);
  return { home: join(folder, "home"), owner: "nobody", url: `ftp://ada:secret@127.0.0.1:${port}` };
}

/** `shared` is put beside the mirrored folder, and `peer` is for `startPeer`. */
async function start(context, name, direction, { peer, shared = {}, ...scene }) {
  const server = await (name === "hawser"
    ? startOursAsNobody(context)
    : startPeer(context, name, { unprivileged: true, ...peer }));
  const started = await startMirror(direction, { server, ...scene });
  plant(join(server.home, "shared"), shared);
  await succeed("chown", ["-R", server.owner, server.home]);
  return started;
}

describe.each(["hawser", "vsftpd", "proftpd", "pure-ftpd", "pyftpdlib"])("%s", (name) => {
  test.for(bothWays([["clear"], ["TLS", "explicit"]]))(
    "a second run copies nothing, and checksum finds an edit: %s, %s",
    async ([direction, , secure], context) => {
      const source = {
        ...numbered(9, (at) => `d${at % 3}/f ${at}`),
        ".htaccess": "h",
        "[id]/é": "e",
        "i/x": "x",
        "-l/f": "l",
        "empty/": "",
        nothing: "",
        large: LARGE,
      };
      const target = { large: "previous", "old/.dot": "d", "[id]/surplus": "s" };
      const { from, to, mirror } = await start(context, name, direction, { source, target, client: { secure } });
      expect(await mirror({ delete: true })).toMatchObject({ copied: 15 });
      expect(tree(to)).toEqual(tree(from));
      expect(await mirror({ delete: true })).toMatchObject({ copied: 0, unchanged: 15, deleted: 0 });
      plant(from, { ".htaccess": "H" });
      expect(await mirror({ checksum: true })).toMatchObject({ copied: 1, unchanged: 14 });
      expect(tree(to)).toEqual(tree(from));
    },
  );

  test.for(["shut", "."])("the folder %j of mode 311 is an error, and the backup stays", async (folder, context) => {
    const source = { a: "a", "shut/b": "b", "shut/sub/c": "c" };
    const target = { ...source, surplus: "s" };
    const { from, to, command } = await start(context, name, "down", { source, target });
    setModes(from, { [folder]: "311" });
    const { status, stderr } = await command("--delete", ...(folder === "." ? ["--allow-empty"] : []));
    expect([status, tree(to)]).toEqual([1, target]);
    expect(stderr).toMatch(folder === "." ? /\b(226|550)\b/ : /shut/);
  });

  test.for([
    ["the source has a folder there", { "uploads/.keep": "" }, { uploads: "-> ../shared" }],
    ["the source has a file there", { uploads: "u" }, { uploads: "-> ../shared" }],
    ["the source lacks it", { a: "a" }, { uploads: "-> ../shared" }],
    ["it is in a surplus folder", { a: "a" }, { "old/uploads": "-> ../../shared" }],
  ])("a link to a folder is not emptied if %s", async ([, source, target], context) => {
    const shared = { photo: "p", "sub/photo": "p" };
    const { server, attempt } = await start(context, name, "up", { source, target, shared });
    await attempt({ delete: true });
    expect(tree(join(server.home, "shared"))).toMatchObject(shared);
  });

  // vsftpd has no SITE CHMOD for anonymous users.
  test.for(name === "vsftpd" ? ["down"] : DIRECTIONS)(
    "files get the source's modes: %s",
    async (direction, context) => {
      const peer = { lines: name === "vsftpd" ? ["anon_world_readable_only=NO"] : [] };
      const { from, to, mirror } = await start(context, name, direction, {
        source: { a: "a", b: LARGE },
        target: { b: "old" },
        peer,
      });
      for (const modes of [
        { a: "600", b: "755" },
        { a: "755", b: "640" },
      ]) {
        setModes(from, modes);
        await mirror();
        expect(modesIn(to)).toEqual(modes);
      }
    },
  );
});

test("Pure-FTPd's listing, cut at 10,000 names, is an error, and the backup stays", async (context) => {
  const source = numbered(10_050);
  const { to, url, command } = await start(context, "pure-ftpd", "down", { source });
  plant(to, source);
  const { status, stderr } = await command("--delete");
  expect([status, Object.keys(tree(to)).length]).toEqual([1, 10_050]);
  expect(stderr).toContain("truncated");
  const listing = await hawser(["ls", url]);
  expect([listing.status, listing.stderr]).toEqual([1, expect.stringContaining("truncated")]);
});

describe.each(["mirror", "put"])("hawser %s", (verb) => {
  const OLD = { f: "previous" };
  const argsOf = ({ local, url }) => (verb === "put" ? [verb, join(local, "f"), `${url}/f`] : [verb, local, url]);

  test("Ctrl-C leaves vsftpd's folder as it was", async (context) => {
    const scene = await start(context, "vsftpd", "up", { source: { f: LARGE }, target: OLD });
    await interrupt(argsOf(scene), scene.to, "SIGINT");
    expect(tree(scene.to)).toEqual(OLD);
  });

  test("a kill leaves vsftpd's live file whole, and the next mirror clears up", async (context) => {
    const scene = await start(context, "vsftpd", "up", { source: { f: LARGE }, target: OLD });
    await interrupt(argsOf(scene), scene.to, "SIGKILL");
    expect(tree(scene.to)).toMatchObject(OLD);
    expect([(await scene.command()).status, tree(scene.to)]).toEqual([0, tree(scene.from)]);
  });

  test.for([
    ["vsftpd", "that can neither rename nor delete", { lines: ["anon_other_write_enable=NO"] }, {}],
    ["vsftpd", "that cannot rename", { lines: ["cmds_denied=RNFR,RNTO"] }, OLD],
    ["vsftpd", "without dot files", { lines: ["deny_file=.*"] }, OLD],
    [
      "proftpd",
      "that can neither rename nor delete",
      { lines: ["<Limit RNFR RNTO DELE>", "DenyAll", "</Limit>"] },
      OLD,
    ],
    ["pure-ftpd", "that cannot rename", { flags: ["--norename"] }, OLD],
    ["pure-ftpd", "that cannot delete", { flags: ["--keepallfiles"] }, OLD],
    ["pure-ftpd", "without dot files", { flags: ["--prohibitdotfileswrite"] }, OLD],
  ])("%s, as a drop box %s, gets the file and no other", async ([name, , peer, target], context) => {
    const scene = await start(context, name, "up", { source: { f: "new" }, target, peer });
    const { status, stderr } = await hawser([...argsOf(scene), "-q"]);
    expect([status, stderr, tree(scene.to)]).toEqual([0, "", { f: "new" }]);
  });
});

describe.each(["hawser", "vsftpd", "proftpd", "pure-ftpd", "pyftpdlib"])("%s", (name) => {
  test("a folder that can be read but not entered fails the backup, which keeps its copy", async (context) => {
    const files = { a: "a", "shut/b": "b", "shut/deeper/c": "c" };
    const { from, to, command } = await start(context, name, "down", { source: files, target: files });
    chmodSync(join(from, "shut"), 0o644);
    expect([(await command("--delete", "--retries", "0")).status, tree(to)]).toEqual([1, files]);
  });

  test("put leaves a link in place", async (context) => {
    const { to, url, local } = await start(context, name, "up", {
      source: { f: "new" },
      target: { real: "old", link: "-> real" },
    });
    // Pure-FTPd refuses to write through any link.
    const [status, real] = name === "pure-ftpd" ? [1, "old"] : [0, "new"];
    expect((await hawser(["put", join(local, "f"), `${url}/link`])).status).toBe(status);
    expect(tree(to)).toEqual({ real, link: "-> real" });
  });
});

test("Pure-FTPd does not get a name that it would change", async (context) => {
  const { to, attempt } = await start(context, "pure-ftpd", "up", {
    source: { "a\tb": "ours" },
    target: { a_b: "theirs" },
  });
  expect([(await attempt()).failures?.length, tree(to)]).toEqual([1, { a_b: "theirs" }]);
});
