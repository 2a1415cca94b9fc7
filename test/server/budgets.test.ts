import { randomBytes } from "node:crypto";
import { expect, test } from "vitest";
import { MIB } from "../support/bytes.js";
import { startSession } from "../support/server.js";
import { eventually } from "../support/waiting.js";

const FOLDER = Object.fromEntries(Array.from({ length: 400 }, (_, at) => [`large/${at}`, ""]));

const BIG = randomBytes(16 * MIB);

const start = () => startSession({ limits: { transferMemory: 4 * MIB }, files: { ...FOLDER, big: BIG } });

/** Resolves to the clients that were let in before the first refusal. */
async function fill(begin) {
  const holders = [];
  for (let next = await begin(); next.code === 150; next = await begin()) {
    holders.push(next.ftp);
    expect(holders.length).toBeLessThan(20);
  }
  return holders;
}

async function unread(logIn, command, options) {
  const ftp = await logIn(options);
  if (options?.compressed) await ftp.expect("MODE Z", 200);
  const { connected } = await ftp.prepare();
  const { code } = await ftp.ask(command);
  expect([150, 450]).toContain(code);
  if (code === 150) (await ftp.protectData(connected)).pause();
  return { ftp, code };
}

async function unfetched(logIn) {
  const ftp = await logIn();
  await ftp.passivePort();
  return { ftp, code: (await ftp.ask("LIST large")).code };
}

test("listings that nobody reads fill a budget, beyond which small ones and other users are still served", async () => {
  const { ftp, logIn } = await start();
  const holders = await fill(() => unfetched(logIn));
  expect(holders).toHaveLength(2);
  expect(await ftp.lines("NLST")).toEqual(["big", "large"]);
  const bob = await logIn({ name: "bob" });
  await eventually(async () => expect(await bob.lines("NLST large")).toHaveLength(400));
  expect(await Promise.race(holders.map((holder) => holder.expectNext(426)))).toContain("short of memory");
});

test.each([{ tls: true }, { compressed: true }])("stalled downloads give way to others (%j)", async (options) => {
  const { ftp, logIn, log } = await start();
  const holders = await fill(() => unread(logIn, "RETR big", options));
  expect((await unread(logIn, "RETR big", { name: "bob", ...options })).code).toBe(150);
  await Promise.race(holders.map((holder) => holder.expectNext(426)));
  await eventually(async () => expect((await unread(logIn, "RETR big", options)).code).toBe(150));
  await ftp.upload("STOR small", "x");
  expect(log.find(({ level }) => level === "warn").message).toContain("limits.transferMemory");
});

test("a user who fills the budget cannot end the transfer of one who holds less", async () => {
  const { logIn, log } = await start();
  await unread(logIn, "RETR big", { name: "bob", tls: true });
  await fill(() => unread(logIn, "RETR big", { tls: true }));
  await eventually(async () => expect((await unread(logIn, "RETR big", { tls: true })).code).toBe(150));
  expect(log.filter(({ message }) => message.includes("was ended")).map(({ user }) => user)).toEqual(["ada"]);
});

test("room comes back after every kind of ending", async () => {
  const { ftp } = await start();
  for (let round = 0; round < 4; round++) {
    expect(await ftp.lines("MLSD large")).toHaveLength(400);
    await ftp.expect("STAT large", 213);
    await ftp.expectRefusal("LIST large/*.none", 550);
    await ftp.passivePort();
    await ftp.expect("LIST large", 150);
    ftp.send("ABOR");
    expect(await ftp.codes(2)).toEqual([426, 226]);
  }
});
