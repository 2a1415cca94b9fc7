import { connect } from "node:net";
import { memoryStorage } from "@hawser/fs";
import { BOUNDS } from "@hawser/protocol";
import { defineCommand } from "@hawser/server";
import { expect, test } from "vitest";
import { localBans } from "../../packages/server/src/state/local-bans.js";
import { MIB } from "../support/bytes.js";
import { startServer, startSession } from "../support/server.js";
import { closed, eventually, latch } from "../support/waiting.js";

test("commandLength", async () => {
  const { ftp } = await startSession();
  await ftp.expect("CLNT ".padEnd(BOUNDS.commandLength, "x"), 200);
  // The refusal does not wait for the line's end.
  ftp.socket.write("CLNT ".padEnd(BOUNDS.commandLength + 1, "x"));
  expect(await ftp.expectNext(500)).toContain(`longer than ${BOUNDS.commandLength} bytes`);
  ftp.send("x".repeat(8 * MIB));
  await ftp.expect("PWD", 257);
});

test.each([
  ["pathLength", "n".repeat(127), BOUNDS.pathLength / 128, "longer than"],
  ["pathDepth", "d", BOUNDS.pathDepth, "deeper than"],
])("%s, also when it is reached step by step", async (bound, name, count, words) => {
  const storage = memoryStorage();
  const { ftp } = await startSession({ storage: () => storage });
  for (let level = 0; level < count; level++) {
    await ftp.expect(`MKD ${name}`, 257);
    await ftp.expect(`CWD ${name}`, 250);
  }
  expect(await ftp.expect("MKD x", 550)).toContain(`${words} ${BOUNDS[bound]}`);
});

test("queuedCommands: behind a full queue nothing is read, and nothing is lost", async () => {
  const { ftp } = await startSession();
  for (const [waiting, code] of [
    [BOUNDS.queuedCommands - 1, 426],
    [BOUNDS.queuedCommands, 226],
  ]) {
    const upload = await ftp.begin("STOR f");
    // The NOOP is answered at once, which shows that the packet has arrived.
    await ftp.expect(`NOOP\r\n${"PWD\r\n".repeat(waiting)}ABOR`, 200);
    if (code === 226) upload.end();
    expect((await ftp.codes(waiting + 2)).slice(0, -1)).toEqual([code, ...Array(waiting).fill(257)]);
  }
});

test("unreadReplies: commands stop for a client that does not read, and go on when it does", async () => {
  const [total, text] = [1000, "x".repeat(BOUNDS.unreadReplies)];
  let ran = 0;
  const commands = [defineCommand({ verb: "BIG", run: () => (ran++, { code: 200, text }) })];
  const { ftp, logIn } = await startSession({ commands });
  ftp.socket.removeAllListeners("data").pause().write("BIG\r\n".repeat(total));
  const other = await logIn();
  for (let turn = 0; turn < 100; turn++) await other.expect("NOOP", 200);
  // The kernel's buffers take a few megabytes.
  expect(ran).toBeGreaterThan(0);
  expect(ran).toBeLessThan(total / 2);
  let received = 0;
  ftp.socket.on("data", (chunk) => (received += chunk.length)).resume();
  await eventually(() => expect(received).toBe(total * `200 ${text}\r\n`.length));
});

test("patternLength", async () => {
  const { ftp } = await startSession({ files: { ["a".repeat(255)]: "" } });
  const longest = "*".padEnd(BOUNDS.patternLength, "*a");
  expect(await ftp.lines(`NLST ${longest}`)).toEqual(["a".repeat(255)]);
  expect(await ftp.expectRefusal(`NLST ${longest}*`, 550)).toContain(`longer than ${BOUNDS.patternLength}`);
});

test("statusLines, even of a directory without end", async () => {
  let count = BOUNDS.statusLines;
  const ended = latch();
  async function* list() {
    try {
      for (let at = 0; at < count; at++) yield [{ name: `f${at}`, type: "file", size: 0, modified: 0 }];
    } finally {
      if (count === Infinity) ended.open();
    }
  }
  const { ftp } = await startSession({ storage: () => ({ ...memoryStorage(), list }) });
  expect((await ftp.expect("STAT /", 213)).split("\n")).toHaveLength(count + 2);
  count = Infinity;
  expect(await ftp.expect("STAT /", 550)).toContain("use LIST");
  await ended.opened;
});

test("watchedAddresses: the oldest is forgotten", async () => {
  const state = localBans();
  for (let at = 0; at < BOUNDS.watchedAddresses; at++) await state.ban(`host ${at}`, 3600_000);
  expect(await state.isBanned("host 0")).toBe(true);
  await state.ban("one more", 3600_000);
  expect([await state.isBanned("host 0"), (await state.bans()).length]).toEqual([false, BOUNDS.watchedAddresses]);
});

test("proxyHeader and proxyHeaderTime", async () => {
  const server = await startServer({ trustedProxies: ["127.0.0.1"] });
  function header(length) {
    const bytes = Buffer.alloc(length);
    bytes.write("\r\n\r\n\0\r\nQUIT\n\x20");
    bytes.writeUInt16BE(length - 16, 14);
    return bytes;
  }
  expect((await server.connect({ preamble: header(BOUNDS.proxyHeader) })).greeting.code).toBe(220);
  expect((await server.connect({ preamble: header(BOUNDS.proxyHeader + 1).subarray(0, 16) })).greeting.code).toBe(0);
  await closed(connect(server.port, "127.0.0.1").resume());
  expect(server.log.flatMap(({ reason }) => reason ?? [])).toEqual([
    `The PROXY header is longer than ${BOUNDS.proxyHeader} bytes.`,
    "No PROXY header came in time.",
  ]);
});
