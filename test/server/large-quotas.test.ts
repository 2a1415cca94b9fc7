// Quotas that are large enough for a process to hold an allowance, and rates that are large for a file.
import { randomBytes } from "node:crypto";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { localState } from "@hawser/server";
import { expect, test } from "vitest";
import { checksum, MIB } from "../support/bytes.js";
import { startServer, startSession } from "../support/server.js";
import { closed, eventually } from "../support/waiting.js";

const QUOTA = 24 * MIB;
const sizeOf = (home) =>
  readdirSync(home).reduce((sum, name) => sum + (statSync(join(home, name), { throwIfNoEntry: false })?.size ?? 0), 0);

/** Two servers with one state and one home, as two workers are. */
async function startTwo(sharedState = localState()) {
  const first = await startServer({ sharedState, user: { quota: QUOTA } });
  const second = await startServer({ sharedState, user: { quota: QUOTA, home: first.home } });
  return { home: first.home, servers: [first, second] };
}

async function tryUpload(ftp, name, content) {
  const { connected } = await ftp.prepare();
  connected.on("error", () => {}).resume();
  ftp.send(`STOR ${name}`);
  const { code } = await ftp.reply();
  await closed(code === 150 ? connected.end(content) : connected.destroy());
  return code === 150 ? (await ftp.reply()).code : code;
}

test("small uploads through two processes fill a quota as far as they fit, and no further", async () => {
  const { home, servers } = await startTwo();
  const content = randomBytes(400_000);
  async function fill(ftp, client) {
    for (let count = 0; ; count++) {
      const code = await tryUpload(ftp, `${client}-${count}`, content);
      if (code !== 226) return { code, count };
    }
  }
  const clients = await Promise.all(Array.from({ length: 8 }, (_, at) => servers[at % 2].logIn()));
  const ends = await Promise.all(clients.map(fill));
  // Uploads that run short together may all give up.
  ends.push(await fill(clients[0], "last"));
  expect(new Set(ends.map(({ code }) => code))).toEqual(new Set([552]));
  const stored = ends.reduce((sum, { count }) => sum + count, 0);
  expect([stored, sizeOf(home)]).toEqual([Math.floor(QUOTA / content.length), stored * content.length]);
  expect(await clients[1].expect("AVBL", 213)).toBe(`213 ${QUOTA % content.length}`);
});

test("small uploads that stay open are counted once, and cannot pass the quota together", async () => {
  const { home, servers } = await startTwo();
  const content = randomBytes(500_000);
  const fitting = Math.floor(QUOTA / content.length);
  const other = await servers[0].logIn();
  await other.expect("AVBL", 213);
  async function hold(at) {
    const ftp = await servers[at % 2].logIn();
    const data = (await ftp.begin(`STOR f${at}`)).on("error", () => {}).resume();
    data.write(content);
    return { data, code: ftp.reply().then(({ code }) => code) };
  }
  const first = await Promise.all(Array.from({ length: 30 }, (_, at) => hold(at)));
  await eventually(() => expect(sizeOf(home)).toBe(first.length * content.length));
  await other.expect("AVBL", 213);
  const excess = await Promise.all(Array.from({ length: 60 }, (_, at) => hold(first.length + at)));
  let refused = 0;
  for (const { code } of excess) void code.then((value) => value === 552 && refused++);
  await eventually(() => expect(refused).toBeGreaterThanOrEqual(first.length + excess.length - fitting));
  expect(sizeOf(home)).toBeLessThanOrEqual(QUOTA);
  for (const { data } of [...first, ...excess]) data.end();
  expect(new Set(await Promise.all(first.map(({ code }) => code)))).toEqual(new Set([226]));
  await Promise.all(excess.map(({ code }) => code));
});

test("the room that another process holds for small uploads is not denied to a large one", async () => {
  const { home, servers } = await startTwo();
  const [small, large] = await Promise.all(servers.map((server) => server.logIn()));
  await small.expect("AVBL", 213);
  await small.upload("STOR small", "x");
  const content = randomBytes(QUOTA - 1);
  await large.upload("STOR large", content);
  expect(checksum(readFileSync(join(home, "large")))).toBe(checksum(content));
  expect(await tryUpload(small, "more", "x")).toBe(552);
});

test.for(["quota", "maxFileSize"])("a fast upload stops at the byte that exceeds its %s", async (limit) => {
  const { ftp, home } = await startSession({ user: { [limit]: QUOTA } });
  const content = randomBytes(QUOTA + 1);
  expect([await tryUpload(ftp, "f", content), readdirSync(home)]).toEqual([552, []]);
  await ftp.upload("STOR f", content.subarray(1));
  expect(checksum(readFileSync(join(home, "f")))).toBe(checksum(content.subarray(1)));
});

test("small uploads share their requests to the state, and are all booked in the end", async () => {
  const state = localState();
  let asked = 0;
  const reserve = (...args) => (asked++, state.reserve(...args));
  const { ftp, home } = await startSession({ sharedState: { ...state, reserve }, user: { quota: 1024 * MIB } });
  await ftp.expect("AVBL", 213);
  for (let count = 0; count < 100; count++) await ftp.upload(`STOR f${count}`, "12345");
  expect(asked).toBeLessThan(50);
  await eventually(async () => expect(await state.addUsage(home, 0)).toEqual({ added: 500, reserved: 0 }));
});

test("a file that is small for its rate is booked without waiting, and the next one makes the pause", async () => {
  const booked = [];
  const pace = async (_rates, count) => (booked.push(count), 60_000);
  const { ftp } = await startSession({ sharedState: { ...localState(), pace }, user: { uploadRate: 100 * MIB } });
  await ftp.upload("STOR first", "12345");
  (await ftp.begin("STOR second")).end("678").resume();
  await eventually(() => expect(booked).toEqual([5, 3]));
  ftp.send("ABOR");
  expect(await ftp.codes(2)).toEqual([426, 226]);
});
