import { randomBytes } from "node:crypto";
import { readdirSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { sendSome } from "../server/suites/uploads.js";
import { checksum, MIB } from "../support/bytes.js";
import { hiddenFiles, makeFolder } from "../support/folders.js";
import { certificateFiles, MAIN, serving } from "../support/hawser.js";
import { launch, succeed } from "../support/processes.js";
import { needs } from "../support/programs.js";
import { readAll } from "../support/raw-client.js";
import { closed } from "../support/waiting.js";
import { startWatched, watched } from "./support.js";

// More than the sockets' buffers hold, so that a download that is not read stays under way.
const LARGE = randomBytes(24 * MIB);

/** Serves a folder after `mounts` has run, in a mount namespace in which `$0` is that folder. */
async function startMounted(context, mounts, { files, env } = {}) {
  needs(context, "namespaces");
  const home = makeFolder(files);
  const command = [process.execPath, MAIN, "-i", "127.0.0.1", "-p", 0, "-d", home, "-w", "--workers", 1];
  const unshare = ["--map-root-user", "--mount", "sh", "-c", `${mounts} && exec "$@"`, home, ...command];
  const server = watched(await serving(launch("unshare", unshare, { env })), home);
  return Object.assign(server, { home: `/proc/${server.pid}/root${home}` });
}

test("on a full disk a small upload gets 452, whenever its first bytes are written", async (context) => {
  const server = await startMounted(context, `mount -t tmpfs -o size=1m none "$0"`);
  const ftp = await server.logIn();
  await ftp.upload("STOR f", "old");
  expect(() => writeFileSync(join(server.home, "filler"), LARGE)).toThrow("ENOSPC");

  await ftp.upload("APPE f", randomBytes(8192), 452);
  await ftp.upload("STOR f", "new", 452);
  await ftp.upload("STOR g", "new", 452);
  const continued = await sendSome(ftp, "STOR f", "first");
  continued.end("second");
  await ftp.expectNext(452);
  await sendSome(ftp, "STOR g", "first");
  ftp.send("ABOR");
  expect(await ftp.codes(2)).toEqual([426, 226]);
  await ftp.expect("SIZE g", 550);

  expect(await ftp.text("RETR f")).toBe("old");
  // A client that tries again must not resume on the old file.
  await ftp.expect("SIZE f", 554);
  await ftp.expect("DELE filler", 250);
  await ftp.upload("STOR f", "new");
  expect([readdirSync(server.home), await ftp.text("RETR f")]).toEqual([["f"], "new"]);
  await server.expectUnharmed();
});

describe.each(["1", "0"])("with HAWSER_NATIVE=%s", (native) => {
  const env = { HAWSER_NATIVE: native };

  test("a read-only folder refuses every change, and can still be read", async (context) => {
    const mounts = `mount --bind "$0" "$0" && mount -o remount,bind,ro "$0"`;
    const server = await startMounted(context, mounts, { files: { f: "old", "d/": "" }, env });
    const ftp = await server.logIn();
    for (const line of ["STOR f", "STOR g", "APPE f", "STOU"])
      expect(await ftp.expectRefusal(line, 550)).toContain("Read-only");
    await ftp.expect("RNFR f", 350);
    for (const line of ["RNTO g", "DELE f", "MKD e", "RMD d", "SITE CHMOD 600 f", "MFMT 20200101000000 f"])
      expect(await ftp.expect(line, 550)).toContain("Read-only");
    expect(await ftp.text("RETR f")).toBe("old");
    expect(await ftp.lines("NLST")).toEqual(["d", "f"]);
    await server.expectUnharmed();
  });

  test("a FIFO and a device are listed, and never opened", async (context) => {
    const mounts = `mkfifo "$0/fifo" && mount --bind /dev/zero "$0/device"`;
    const server = await startMounted(context, mounts, { files: { device: "", f: "x" }, env });
    const ftp = await server.logIn();
    // The second of these is served from the kernel's cache, as the ones below then try to be.
    for (const _ of [1, 2]) expect(await ftp.text("RETR f")).toBe("x");
    for (const name of ["fifo", "device"]) {
      for (const verb of ["RETR", "STOR", "APPE"])
        expect(await ftp.expectRefusal(`${verb} ${name}`, 550)).toContain("Not a regular file");
      for (const verb of ["SIZE", "HASH", "CWD"]) await ftp.expect(`${verb} ${name}`, 550);
    }
    expect(await ftp.lines("NLST")).toEqual(["device", "f", "fifo"]);
    await server.expectUnharmed();
  });

  test("a file that vanishes is sent whole, and one that shrinks ends in 451", async () => {
    const server = await startWatched(["--tls", ...certificateFiles().flags], { env });
    const path = join(server.home, "f");
    for (const tls of [false, true]) {
      const ftp = await server.logIn("anonymous", "guest", { tls });
      writeFileSync(path, LARGE);
      const whole = await ftp.begin("RETR f");
      rmSync(path);
      expect(checksum(await readAll(whole))).toBe(checksum(LARGE));
      await ftp.expectNext(226);

      for (const type of ["I", "A"]) {
        await ftp.expect(`TYPE ${type}`, 200);
        writeFileSync(path, LARGE);
        const cut = await ftp.begin("RETR f");
        truncateSync(path, MIB);
        await closed(cut.resume());
        expect(await ftp.expectNext(451)).toContain("shrank");
      }
    }
    await server.expectUnharmed({ sessions: 2 });
  });
});

test("an upload fails if its folder vanishes, and replaces a FIFO that takes its name", async () => {
  const server = await startWatched([], { files: { "d/": "" } });
  const ftp = await server.logIn();
  const homeless = await sendSome(ftp, "STOR d/f", "half");
  rmSync(join(server.home, "d"), { recursive: true });
  homeless.end();
  await ftp.expectNext(550);

  const overtaken = await sendSome(ftp, "STOR f", "half");
  await succeed("mkfifo", [join(server.home, "f")]);
  overtaken.end();
  await ftp.expectNext(226);
  expect(await ftp.text("RETR f")).toBe("half");
  expect(hiddenFiles(server.home)).toEqual([]);
  await server.expectUnharmed();
});
