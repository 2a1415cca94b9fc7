import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { MIB } from "../../support/bytes.js";
import { hiddenFiles, makeFolder } from "../../support/folders.js";
import { startServer, startSession } from "../../support/server.js";
import { eventually } from "../../support/waiting.js";
import { interrupt } from "./uploads.js";

const TWO_DAYS_AGO = new Date(Date.now() - 48 * 3600_000);

/** What only a disk has: links, devices, huge files and directories, leftovers. */
export function diskSuite() {
  test("nobody leaves their home", async () => {
    const outside = makeFolder({ secret: "hidden", "dir/": "" });
    const { ftp, home } = await startSession({ files: { mine: "x" } });
    const upward = `../${outside.split("/").pop()}`;
    const links = { absolute: outside, relative: upward, file: `${outside}/secret`, dangling: `${outside}/new` };
    for (const [name, target] of Object.entries(links)) fs.symlinkSync(target, join(home, name));
    const before = fs.statSync(`${outside}/secret`);

    for (const way of [outside, upward, "absolute", "relative"]) {
      const commands = [
        "CWD @",
        "SIZE @/secret",
        "MLST @/secret",
        "DELE @/secret",
        "MKD @/new",
        "RMD @/dir",
        "RNFR @/secret",
      ];
      for (const command of [...commands, "SITE CHMOD 777 @/secret", "MFMT 20010101000000 @/secret", "STAT @/*"]) {
        expect(await ftp.expect(command.replace("@", way), 550)).not.toContain(home);
      }
      for (const verb of ["RETR", "STOR", "APPE", "LIST"]) await ftp.expectRefusal(`${verb} ${way}/secret`, 550);
      await ftp.expect("RNFR mine", 350);
      await ftp.expect(`RNTO ${way}/new`, 550);
    }
    for (const command of ["RETR file", "STOR file", "APPE file", "STOR dangling", "APPE dangling"])
      await ftp.expectRefusal(command, 550);
    await ftp.expect("SITE CHMOD 777 file", 550);
    expect(await ftp.text("LIST")).not.toContain(outside.split("/").pop());
    await ftp.expect("DELE file", 250);
    expect(fs.readdirSync(outside)).toEqual(["dir", "secret"]);
    expect(fs.statSync(`${outside}/secret`)).toEqual(before);
  });

  test("links inside the home work, and an upload goes through them", async () => {
    const { ftp, home } = await startSession({ files: { "d/f": "old" } });
    fs.symlinkSync("d", join(home, "relative"));
    fs.symlinkSync(join(home, "d/f"), join(home, "absolute"));
    await ftp.upload("STOR absolute", "new");
    expect(await ftp.text("RETR relative/f")).toBe("new");
    expect(await ftp.text("LIST")).toMatch(/^l.* absolute -> \/d\/f\r$/m);
    expect(await ftp.text("MLSD")).toMatch(/^type=file;.*size=3;.* absolute\r$/m);
  });

  test("odd entries are listed, cannot forge a line, and cannot block a transfer", async () => {
    const { ftp, home } = await startSession({ files: { "two\r\n226 lines": "x" } });
    fs.symlinkSync("nowhere", join(home, "dangling"));
    fs.symlinkSync("loop", join(home, "loop"));
    execFileSync("mkfifo", [join(home, "fifo")]);
    const names = await ftp.lines("NLST");
    expect(names).toEqual(["dangling", "fifo", "loop", "two#U000D#U000A226 lines"]);
    for (const command of ["LIST", "MLSD"]) expect(await ftp.lines(command)).toHaveLength(4);
    expect(await ftp.text(`RETR ${names[3]}`)).toBe("x");
    for (const command of ["RETR fifo", "STOR fifo", "APPE fifo", "RETR loop"]) await ftp.expectRefusal(command, 550);
  });

  test("a large directory is listed whole, and a listing that is given up closes it", async () => {
    const names = Array.from({ length: 12_000 }, (_, index) => `file-${index}`);
    const { ftp } = await startSession({ files: Object.fromEntries(names.map((name) => [name, ""])) });
    expect((await ftp.lines("NLST")).sort()).toEqual(names.sort());
    await ftp.passivePort();
    await ftp.expect("LIST", 150);
    ftp.send("ABOR");
    expect(await ftp.codes(2)).toEqual([426, 226]);
  });

  test.each([{}, { tls: true }])("offsets above 4 GiB work (%j)", async (client) => {
    const { ftp, home } = await startSession({ files: { huge: "" }, client });
    const [offset, tail] = [5 * 1024 * MIB + 3, "0123456789".repeat(100_000)];
    fs.truncateSync(join(home, "huge"), offset);
    await ftp.expect(`REST ${offset}`, 350);
    await ftp.upload("STOR huge", tail);
    expect(await ftp.expect("SIZE huge", 213)).toBe(`213 ${offset + tail.length}`);
    expect(await ftp.text("LIST")).toContain(` ${offset + tail.length} `);
    await ftp.expect(`REST ${offset - 1}`, 350);
    expect((await ftp.text("RETR huge")) === `\0${tail}`).toBe(true);
  });

  test.each([{}, { tls: true }])("a file that shrinks during its download ends in 451 (%j)", async (client) => {
    const { ftp, home, eventsOf } = await startSession({ files: { f: "" }, client });
    fs.truncateSync(join(home, "f"), 200 * MIB);
    const data = await ftp.begin("RETR f");
    fs.truncateSync(join(home, "f"), 100 * MIB);
    data.resume();
    expect(await ftp.expectNext(451)).toContain("shrank");
    expect(eventsOf("fileSent")).toEqual([]);
  });

  test("a part expires after a day, and goes when a writer lists its directory", async () => {
    const { ftp, home, log } = await startSession({ uploads: { fsync: true } });
    await interrupt(ftp, "STOR f", "half");
    await ftp.upload("STOR whole", "x");
    const [part] = hiddenFiles(home);
    fs.utimesSync(join(home, part), TWO_DAYS_AGO, TWO_DAYS_AGO);
    await ftp.expect("SIZE f", 550);
    expect(await ftp.lines("NLST")).toEqual(["whole"]);
    expect(hiddenFiles(home)).toEqual([]);
    const path = process.env.HAWSER_NATIVE === "0" ? `/${part}` : "/f";
    expect(log.filter(({ level }) => level === "warn")).toMatchObject([
      { path, bytes: 4, message: expect.stringContaining("uploads.keepParts") },
    ]);
  });

  test("a crash's old leftovers are swept from the whole home, and nothing else is", async () => {
    const [old, recent] = ["0", "1"].map((digit) => `.hawser-${digit.repeat(32)}.0`);
    const kept = [recent, ".hawser-notes.txt", ".hawser-old.part", "kept"];
    const { home, logIn } = await startServer({
      files: Object.fromEntries([old, ...kept].map((name) => [`a/b/${name}`, ""])),
    });
    for (const name of [old, ...kept.slice(1)]) fs.utimesSync(join(home, "a/b", name), TWO_DAYS_AGO, TWO_DAYS_AGO);
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
    onTestFinished(() => vi.useRealTimers());
    await logIn();
    vi.advanceTimersByTime(60_000);
    vi.useRealTimers();
    await eventually(() => expect(fs.readdirSync(join(home, "a/b"))).toEqual(kept));
  });

  test("an upload through a link is resumed through it", async () => {
    const { ftp, home } = await startSession({ files: { "d/f": "the old version" } });
    fs.symlinkSync("d/f", join(home, "link"));
    await interrupt(ftp, "STOR link", "half");
    expect(await ftp.expect("SIZE link", 213)).toBe("213 4");
    await ftp.upload("APPE link", " and half");
    expect(await ftp.text("RETR d/f")).toBe("half and half");
  });
}
