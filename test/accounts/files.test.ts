import { randomBytes } from "node:crypto";
import { readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checksum, MIB } from "../support/bytes.js";
import { ADA, BOB, FTP, place, STAFF, startMachine } from "./machine.js";

function ownership(path) {
  const { uid, gid, mode } = statSync(path);
  return [uid, gid, mode & 0o7777];
}

test("two users at once each have their own rights, and no thread keeps them", async (context) => {
  const { homes, logIn, server } = await startMachine(context, { realFilesystem: true });
  place(join(homes, "staff.txt"), "for staff", 0o640, 0, STAFF);
  place(join(homes, "root.txt"), "for root", 0o660);
  const bytes = randomBytes(MIB);
  async function work(name, uid, other, checkStaffFile) {
    const ftp = await logIn(name);
    expect(await ftp.expect("PWD", 257)).toContain(`"${homes}/${name}"`);
    for (let round = 0; round < 8; round++) {
      await ftp.expect(`MKD d${round}`, 257);
      await ftp.upload(`STOR d${round}/f`, bytes);
      expect(ownership(join(homes, name, `d${round}`))).toEqual([uid, uid, 0o750]);
      expect(ownership(join(homes, name, `d${round}/f`))).toEqual([uid, uid, 0o640]);
      await ftp.expect(`CWD ../${other}`, 550);
      await ftp.expectRefusal("RETR ../root.txt", 550);
      await checkStaffFile(ftp);
    }
    expect(checksum(await ftp.download("RETR d0/f"))).toBe(checksum(bytes));
  }
  await Promise.all([
    work("ada", ADA, "bob", async (ftp) => expect(await ftp.text("RETR ../staff.txt")).toBe("for staff")),
    work("bob", BOB, "ada", (ftp) => ftp.expectRefusal("RETR ../staff.txt", 550)),
  ]);

  const rights = (folder) => readFileSync(`${folder}/status`, "utf8").match(/^(Uid|Gid|Groups|CapEff):.*/gm);
  const threads = `/proc/${server.pid}/task`;
  for (const thread of readdirSync(threads)) expect(rights(`${threads}/${thread}`)).toEqual(rights("/proc/self"));
});

test("the kernel's permissions hold for every command", async (context) => {
  const { homes, logIn } = await startMachine(context, { method: "shadow" });
  const at = (name) => join(homes, "ada", name);
  place(at("roots"), undefined, 0o755);
  place(at("roots/f"), "kept", 0o644);
  place(at("closed"), undefined, 0o744);
  place(at("readonly"), "kept", 0o444, ADA);
  place(at("program"), "code", 0o4775, 0, STAFF);
  place(at("shared"), "old", 0o664, BOB, STAFF);
  const ftp = await logIn("ada");
  expect(await ftp.expect("PWD", 257)).toContain('"/"');

  const commands = [
    "CWD closed",
    "DELE roots/f",
    "MKD roots/d",
    "SITE CHMOD 777 roots/f",
    "MFMT 20010101000000 roots/f",
  ];
  for (const command of commands) await ftp.expect(command, 550);
  for (const name of ["roots/f", "roots/new", "readonly"]) {
    for (const verb of ["STOR", "APPE"]) await ftp.expectRefusal(`${verb} ${name}`, 550);
  }
  await ftp.expect("RNFR roots/f", 350);
  await ftp.expect("RNTO mine", 550);
  expect([await ftp.text("RETR roots/f"), await ftp.text("RETR readonly")]).toEqual(["kept", "kept"]);

  // Written with root's rights, the file would keep its set-uid bit.
  await ftp.upload("APPE program", " and more");
  expect(ownership(at("program"))).toEqual([0, STAFF, 0o775]);
  await ftp.upload("STOR shared", "new");
  expect(ownership(at("shared"))).toEqual([ADA, STAFF, 0o664]);
});

test("/proc is closed, however it is reached", async (context) => {
  const { homes, logIn } = await startMachine(context, { realFilesystem: true });
  symlinkSync("/proc/self", join(homes, "ada/link"));
  const ftp = await logIn("ada");
  for (const command of ["RETR /proc/self/maps", "RETR link/maps", "LIST /proc/self/fd"]) {
    await ftp.expectRefusal(command, 550);
  }
  expect(await ftp.lines("NLST /")).toContainEqual(expect.stringMatching(/^\/?etc$/));
});

test("per-user settings replace the defaults, and anonymous has its account's rights and home", async (context) => {
  const { homes, logIn } = await startMachine(context, {
    realFilesystem: true,
    users: { bob: { permissions: "elr" } },
    anonymous: { account: "ftp", permissions: "elrw" },
  });
  await (await logIn("bob")).expectRefusal("STOR f", 550);
  const stranger = await logIn("anonymous");
  await stranger.upload("STOR /f", "hello");
  await stranger.expect("DELE f", 550);
  expect(ownership(join(homes, "ftp/f"))).toEqual([FTP, FTP, 0o640]);
});
