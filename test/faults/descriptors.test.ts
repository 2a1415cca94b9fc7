import { randomBytes } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checksum, MIB } from "../support/bytes.js";
import { succeed } from "../support/processes.js";
import { needs } from "../support/programs.js";
import { readAll } from "../support/raw-client.js";
import { descriptorsOf, startWatched } from "./support.js";

const BYTES = randomBytes(MIB);

const setLimit = (pid, limit) => succeed("prlimit", ["--pid", pid, `--nofile=${limit}:`]);

/** Lowers the limit until the process can open only `spare` more descriptors. */
function leaveSpare(pid, spare) {
  const used = new Set(descriptorsOf(pid).map(({ number }) => number));
  const free = Array.from({ length: 200 }, (_, number) => number).filter((number) => !used.has(number));
  return setLimit(pid, free[spare]);
}

async function expectRecovery(server, ftp) {
  await setLimit(server.worker, 1024);
  await ftp.upload("STOR after", BYTES);
  expect(checksum(await ftp.download("RETR after"))).toBe(checksum(BYTES));
  expect(await ftp.lines("NLST")).toContain("after");
  await ftp.expect("HASH after", 213);
  await server.logIn();
  await server.expectUnharmed({ sessions: 2 });
}

test("with no descriptor left, files and ports are refused for now and work again later", async (context) => {
  needs(context, "prlimit");
  const server = await startWatched([], { files: { f: "old" } });
  const ftp = await server.logIn();
  expect(await ftp.text("RETR f")).toBe("old");
  await ftp.prepare();
  await ftp.expect("NOOP", 200);
  await setLimit(server.worker, 3);
  for (const line of ["RETR f", "STOR f", "APPE f", "HASH f"]) await ftp.expect(line, 450);
  await ftp.expect("EPSV", 425);
  await expectRecovery(server, ftp);
  expect(await ftp.text("RETR f")).toBe("old");
});

test("transfers that are under way need no further descriptor to move their bytes", async (context) => {
  needs(context, "prlimit");
  const large = randomBytes(24 * MIB);
  const server = await startWatched([], { files: { large, f: "old" } });
  const [ftp, writer] = [await server.logIn(), await server.logIn()];
  const [coming, going] = [await ftp.begin("RETR large"), await writer.begin("STOR f")];
  await writer.expect("NOOP", 200);
  await setLimit(server.worker, 3);
  expect(checksum(await readAll(coming))).toBe(checksum(large));
  await ftp.expectNext(226);
  going.end(large);
  // Publishing needs one for the directory, except on a thread that has not loaded the native calls yet.
  const { code } = await writer.reply();
  expect([code, checksum(readFileSync(join(server.home, "f")))]).toBeOneOf([
    [450, checksum("old")],
    [226, checksum(large)],
  ]);
  writer.destroy();
  await expectRecovery(server, ftp);
});

test.for([0, 2, 5, 8])("threads that first start with %i spare descriptors recover", async (spare, context) => {
  needs(context, "prlimit");
  const server = await startWatched([], { files: { f: "old" } });
  const ftp = await server.logIn();
  await leaveSpare(server.worker, spare);
  for (const line of ["SIZE f", "HASH f"]) expect([213, 450, 451]).toContain((await ftp.ask(line)).code);
  await expectRecovery(server, ftp);
});
