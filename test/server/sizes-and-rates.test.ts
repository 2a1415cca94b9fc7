import { createHash, randomBytes } from "node:crypto";
import { readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { deflateSync, inflateSync } from "node:zlib";
import { memoryStorage } from "@hawser/fs";
import { localState } from "@hawser/server";
import { describe, expect, test } from "vitest";
import { checksum, MIB } from "../support/bytes.js";
import { startSession } from "../support/server.js";
import { closed, eventually, latch } from "../support/waiting.js";
import { sendSome } from "./suites/uploads.js";

const bytes = (count) => Buffer.alloc(count, "x");

describe("maxFileSize", () => {
  test("the byte that exceeds it gets 552, and leaves nothing behind", async () => {
    const { ftp, home } = await startSession({ user: { maxFileSize: MIB }, files: { log: "old" } });
    await ftp.upload("STOR f", bytes(MIB + 1), 552);
    await ftp.upload("APPE log", bytes(MIB), 552);
    await ftp.upload("APPE new", bytes(3 * MIB), 552);
    expect([readdirSync(home), readFileSync(join(home, "log"), "utf8")]).toEqual([["log"], "old"]);
    await ftp.expect(`ALLO ${MIB + 1}`, 200);
    await ftp.expectRefusal("STOR f", 552);
    await ftp.upload("STOR f", bytes(MIB));
  });
});

describe.each(["disk", "memory"])("a quota on %s", (kind) => {
  function start(options) {
    const files = memoryStorage();
    return startSession({ user: { quota: 1000 }, ...(kind === "memory" && { storage: () => files }), ...options });
  }

  test("it can be filled to the byte, and room comes back", async () => {
    const { ftp } = await start();
    await ftp.upload("STOR a", bytes(600));
    await ftp.upload("STOR b", bytes(401), 552);
    expect(await ftp.expect("AVBL", 213)).toBe("213 400");
    await ftp.upload("STOR a", bytes(900));
    await ftp.upload("APPE a", bytes(100));
    await ftp.expectRefusal("STOR b", 552);
    await ftp.expect("DELE a", 250);
    await ftp.expect("ALLO 1001", 200);
    await ftp.expectRefusal("STOR b", 552);
    await ftp.upload("STOR b", bytes(1000));
  });

  test("a part counts, and can be finished", async () => {
    const { ftp, nextEvent } = await start();
    const ended = nextEvent("incompleteFileReceived");
    await sendSome(ftp, "STOR a", bytes(600));
    ftp.send("ABOR");
    await Promise.all([ftp.codes(2), ended]);
    await ftp.upload("STOR b", bytes(500), 552);
    await ftp.upload("APPE a", bytes(400));
    expect(await ftp.expect("AVBL", 213)).toBe("213 0");
  });

  test.each(["STOR", "APPE"])("%s can use the room of the silent transfer that it supersedes", async (verb) => {
    const { ftp, logIn } = await start();
    await sendSome(ftp, "STOR a", bytes(800));
    const other = await logIn();
    await eventually(async () => expect(await other.expect("SIZE a", 213)).toBe("213 799"));
    await other.upload(`${verb} a`, bytes(verb === "STOR" ? 1000 : 201));
    expect(await other.expect("SIZE a", 213)).toBe("213 1000");
  });

  test("uploads at once cannot overshoot together", async () => {
    const { logIn } = await start({ user: { quota: 10 * MIB } });
    const clients = await Promise.all(Array.from({ length: 8 }, () => logIn()));
    const sockets = await Promise.all(clients.map((ftp, at) => ftp.begin(`STOR f${at}`)));
    await Promise.all(sockets.map((socket) => closed(socket.end(bytes(3 * MIB)).resume())));
    const codes = await Promise.all(clients.map(async (ftp) => (await ftp.reply()).code));
    const stored = codes.filter((code) => code === 226).length;
    expect([1, 2, 3]).toContain(stored);
    expect(await clients[0].expect("AVBL", 213)).toBe(`213 ${(10 - 3 * stored) * MIB}`);
  });
});

test("uploads that wait for a measurement share it", async () => {
  const [files, asked] = [memoryStorage(), latch()];
  let walks = 0;
  const usage = (...args) => (walks++, asked.opened.then(() => files.usage(...args)));
  const { logIn, server } = await startSession({ user: { quota: MIB }, storage: () => ({ ...files, usage }) });
  const clients = await Promise.all(Array.from({ length: 12 }, () => logIn()));
  const uploads = clients.map((ftp, at) => ftp.upload(`STOR f${at}`, "x"));
  await eventually(() => expect(server.statistics().transfers).toBe(12));
  asked.open();
  await Promise.all(uploads);
  expect(walks).toBe(1);
});

test("a quota sees files that another program has removed", async () => {
  const { ftp, home } = await startSession({ user: { quota: 10 }, files: { "d/old": bytes(10) } });
  await ftp.expectRefusal("STOR f", 552);
  rmSync(join(home, "d/old"));
  await ftp.upload("STOR f", bytes(10));
});

test.each([false, true])("every byte is booked against the rates, in batches (TLS: %s)", async (tls) => {
  const [state, booked] = [localState(), []];
  const pace = (rates, count) => (
    booked.push({ keys: rates.map(({ key }) => key).join(), count }),
    state.pace(rates, count)
  );
  const limits = { downloadRate: 20 * MIB, connectionUploadRate: 9 * MIB };
  const user = { downloadRate: 8 * MIB, uploadRate: 8 * MIB };
  const { ftp } = await startSession({ sharedState: { ...state, pace }, limits, user, client: { tls } });
  const content = randomBytes(2 * MIB);
  await ftp.upload("STOR f", content);
  expect(checksum(await ftp.download("RETR f"))).toBe(checksum(content));
  const total = (keys) => booked.filter((entry) => entry.keys === keys).reduce((sum, { count }) => sum + count, 0);
  expect([total("upload:ada"), total("download,download:ada")]).toEqual([2 * MIB, 2 * MIB]);
  expect(booked.length).toBeLessThan(60);
});

test("a transfer that waits for its rate can be aborted", async () => {
  const { ftp } = await startSession({ limits: { connectionDownloadRate: 1 }, files: { f: bytes(MIB) } });
  await ftp.begin("RETR f");
  ftp.send("ABOR");
  expect(await ftp.codes(2)).toEqual([426, 226]);
});

test("checksums are those of the file, or of a range", async () => {
  const content = randomBytes(3 * MIB);
  const { ftp } = await startSession({ files: { "a b": content, digits: "123456789", empty: "" } });
  const hex = (algorithm, part = content) => createHash(algorithm).update(part).digest("hex");
  for (const name of ["SHA-512", "SHA-1", "MD5", "SHA-256"]) {
    await ftp.expect(`OPTS HASH ${name.toLowerCase()}`, 200);
    expect(await ftp.expect("HASH a b", 213)).toBe(
      `213 ${name} 0-${content.length - 1} ${hex(name.replace("-", ""))} a b`,
    );
  }
  expect(await ftp.expect("XCRC digits", 250)).toBe("250 CBF43926");
  expect(await ftp.expect('XMD5 "a b" 5 200000', 250)).toBe(
    `250 ${hex("md5", content.subarray(5, 200_000)).toUpperCase()}`,
  );
  expect(await ftp.expect("XSHA256 empty", 250)).toBe(`250 ${hex("sha256", "").toUpperCase()}`);
  await ftp.expect("HASH missing", 550);
  await ftp.expect("OPTS HASH SHA-3", 501);
});

test("MODE Z compresses both ways, and the size limits count what is stored", async () => {
  const { ftp, home } = await startSession({ user: { maxFileSize: 2 * MIB } });
  const content = Buffer.concat([randomBytes(MIB), bytes(MIB)]);
  await ftp.expect("MODE Z", 200);
  await ftp.upload("STOR f", deflateSync(content));
  expect([readFileSync(join(home, "f")), inflateSync(await ftp.download("RETR f"))].map(checksum)).toEqual(
    Array(2).fill(checksum(content)),
  );
  await ftp.upload("STOR bomb", deflateSync(bytes(50 * MIB)), 552);
  await ftp.upload("STOR cut", deflateSync(content).subarray(0, 5000), 426);
  await ftp.upload("STOR junk", "not zlib", 426);
  expect(String(inflateSync(await ftp.download("NLST")))).toBe("f\r\n");
});
