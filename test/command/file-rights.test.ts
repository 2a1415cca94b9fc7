// Uploads by a server that is not root, among files and folders with rights of their own.
import { chmodSync, chownSync, readdirSync, readFileSync, rmSync, statSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { sizeOf } from "../server/suites/resumes.js";
import { interrupt, sendSome } from "../server/suites/uploads.js";
import { hiddenFiles } from "../support/folders.js";
import { startConfigured } from "../support/hawser.js";
import { launch, succeed } from "../support/processes.js";
import { needs, skipOrFail } from "../support/programs.js";
import { eventually } from "../support/waiting.js";

const NOBODY = 65534;
const bytes = (count) => Buffer.alloc(count);

async function start(context, settings, files, more = "") {
  if (process.getuid() !== 0) skipOrFail(context, "Run it as root.");
  const user = `{ name: ada, password: secret, home: home, permissions: elradfmwMT, ${settings} }`;
  const server = await startConfigured(`workers: 1\nrunAs: nobody\nusers: [${user}]\n${more}`, { files });
  const at = (name = "") => join(server.folder, "home", name);
  chmodSync(server.folder, 0o755);
  chownSync(at(), NOBODY, NOBODY);
  return { server, at, ftp: await server.logIn("ada", "secret") };
}

test("a replaced file keeps its ACL, its attributes and its latest mode", async (context) => {
  needs(context, "acl");
  const { ftp, at } = await start(context, "", { "home/f": "old", "home/plain": "old" });
  for (const name of ["f", "plain"]) chownSync(at(name), NOBODY, NOBODY);
  await succeed("setfacl", ["-m", "u:61002:rw,g::---,o::---", at("f")]);
  await succeed("setfacl", ["-d", "-m", "u:61003:rw", at()]);
  await succeed("setfattr", ["-n", "user.tag", "-v", "kept", at("f")]);
  const rightsOf = (name) => succeed("getfattr", ["-d", "-m", "-", "-e", "hex", at(name)]);
  const before = await rightsOf("f");
  await interrupt(ftp, "STOR f", "half");
  await sizeOf(ftp, "f");
  await ftp.upload("APPE f", " and half");
  expect([await rightsOf("f"), before]).toEqual([before, expect.stringMatching(/posix_acl_access[^]*user\.tag/)]);

  const data = await sendSome(ftp, "STOR plain", "new");
  chmodSync(at("plain"), 0o600);
  data.end();
  await ftp.expectNext(226);
  expect([statSync(at("plain")).mode & 0o777, await rightsOf("plain")]).toEqual([0o600, ""]);
});

test("the rights of a group that cannot be kept do not pass to another", async (context) => {
  const { ftp, at } = await start(context, "", { "home/f": "old" });
  chownSync(at("f"), NOBODY, 61001);
  chmodSync(at("f"), 0o664);
  await ftp.upload("STOR f", "new");
  expect(statSync(at("f"))).toMatchObject({ gid: NOBODY, mode: 0o100644 });
});

test.for(["755", "1777"])("a writable file in a folder of mode %s is refused before the 150", async (mode, context) => {
  const bob = "anonymous: { home: home, permissions: elrw, uploads: { atomic: false } }";
  const { server, ftp, at } = await start(context, "", { "home/d/f": "old" }, bob);
  chmodSync(at("d"), mode);
  chmodSync(at("d/f"), 0o666);
  expect(await ftp.expectRefusal("STOR d/f", 550)).toContain("uploads.atomic");
  await (await server.logIn()).upload("STOR d/f", "new");
  expect([readdirSync(at("d")), readFileSync(at("d/f"), "utf8")]).toEqual([["f"], "new"]);
});

test("with fsync, a drop folder takes uploads, and every change of a name is flushed", async (context) => {
  needs(context, "strace");
  const { server, ftp, at } = await start(context, "uploads: { fsync: true }", { "home/drop/": "" });
  chmodSync(at("drop"), 0o733);
  await ftp.upload("STOR drop/f", "new");
  expect(readFileSync(at("drop/f"), "utf8")).toBe("new");
  const tracer = launch("strace", ["-f", "-y", "-e", "trace=fsync", "-p", server.workers()[0]]);
  await eventually(() => expect(tracer.stderr).toContain("attached"));
  const flushes = () => tracer.stderr.split(`<${at()}>`).length - 1;
  await ftp.expect("MKD d", 257);
  await eventually(() => expect(flushes()).toBe(1));
  await ftp.expect("RNFR drop/f", 350);
  await ftp.expect("RNTO g", 250);
  await eventually(() => expect(flushes()).toBe(2));
});

test.for(["chmod", "drop"])("a quota holds though a folder cannot be read (%s)", async (how, context) => {
  const { server, ftp, at } = await start(context, "quota: 1000", { "home/drop/": "", "home/lost+found/": "" });
  chmodSync(at("drop"), how === "drop" ? 0o733 : 0o777);
  chmodSync(at("lost+found"), 0o700);
  const folder = how === "drop" ? "drop" : "own";
  await ftp.expect("MKD own", 257);
  if (how === "chmod") await ftp.expect("SITE CHMOD 300 own", 200);
  await ftp.upload(`STOR ${folder}/a`, bytes(600));
  for (const name of ["b", "c"]) await ftp.upload(`STOR ${folder}/${name}`, bytes(600), 552);
  expect(server.log().filter(({ msg }) => msg.includes("cannot be read"))[0].path).toBe(`/${folder}`);
  await ftp.expect(`DELE ${folder}/a`, 250);
  await ftp.upload(`STOR ${folder}/b`, bytes(1000));
});

test("a folder that only another account can enter does not keep room from coming back", async (context) => {
  const { ftp, at } = await start(context, "quota: 1000", { "home/lost+found/": "" });
  chmodSync(at("lost+found"), 0o700);
  await ftp.upload("STOR a", bytes(1000));
  rmSync(at("a"));
  await ftp.upload("STOR b", bytes(1000));
});

test("a quota counts what a killed worker has left, and hidden files of any kind", async (context) => {
  const { server, ftp } = await start(context, "quota: 1000000", { "home/.hawser-notes.txt": bytes(100_000) });
  await sendSome(ftp, "STOR a", bytes(600_000));
  process.kill(server.workers()[0], "SIGKILL");
  const again = await eventually(() => server.logIn("ada", "secret"));
  await again.upload("STOR b", bytes(300_001), 552);
  await again.upload("APPE a", bytes(300_001));
  expect(await again.expect("AVBL", 213)).toBe("213 0");
});

test("nobody's listing removes an operator's file, and a reader's removes nothing", async (context) => {
  const part = `.hawser-${"0".repeat(32)}.part`;
  const files = { "home/.hawser-notes.txt": "mine", [`home/${part}`]: "half" };
  const mounts = "mounts: [{ path: /view, folder: home, readOnly: true }]";
  const { server, ftp, at } = await start(context, mounts, files, "anonymous: { home: home }");
  for (const name of hiddenFiles(at())) utimesSync(at(name), 1, 1);
  await (await server.logIn()).lines("LIST");
  await ftp.lines("LIST view");
  expect(hiddenFiles(at())).toHaveLength(2);
  await ftp.lines("MLSD");
  expect(hiddenFiles(at())).toEqual([".hawser-notes.txt"]);
});
