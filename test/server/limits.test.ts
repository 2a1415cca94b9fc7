import { truncateSync } from "node:fs";
import { connect as dial } from "node:net";
import { setTimeout as delay } from "node:timers/promises";
import { memoryStorage, StorageError } from "@hawser/fs";
import { describe, expect, test } from "vitest";
import { MIB } from "../support/bytes.js";
import { readAll } from "../support/raw-client.js";
import { startServer, startSession } from "../support/server.js";
import { closed } from "../support/waiting.js";
import { sendSome } from "./suites/uploads.js";

describe("connections", () => {
  test("are limited in total and per address, and a slot comes back", async () => {
    const { connect } = await startServer({ limits: { connections: 3, connectionsPerIp: 2 } });
    const [first] = [await connect(), await connect()];
    expect((await connect()).greeting.text).toMatch(/^421 .*same IP/);
    expect((await connect({ localAddress: "127.0.0.2" })).greeting.code).toBe(220);
    expect((await connect({ localAddress: "127.0.0.3" })).greeting.code).toBe(421);
    await first.expect("QUIT", 221);
    expect((await connect()).greeting.code).toBe(220);
  });

  test("that are reset before the greeting are dropped quietly", async () => {
    const { connect, port, log } = await startServer({ limits: { connections: 1 } });
    const reset = () => {
      const socket = dial(port, "127.0.0.1", () => socket.resetAndDestroy());
      return closed(socket);
    };
    await Promise.all(Array.from({ length: 50 }, reset));
    await expect.poll(async () => (await connect()).greeting.code).toBe(220);
    expect(log.filter(({ level }) => level === "error")).toEqual([]);
  });
});

describe("timeouts", () => {
  test("close an idle connection", async () => {
    const { ftp } = await startSession({ limits: { idleTimeout: 400 } });
    expect(await ftp.codes(2)).toEqual([421, 0]);
  });

  test("close a busy connection that never logs in", async () => {
    const ftp = await (await startServer({ limits: { loginTimeout: 200 } })).connect();
    let reply;
    do reply = await ftp.ask("NOOP");
    while (reply.code === 200);
    expect(reply.text).toBe("421 Login timed out.");
  });

  test("let a transfer outlast them while it moves", async () => {
    const { ftp } = await startSession({ limits: { idleTimeout: 600, stallTimeout: 600, loginTimeout: 600 } });
    const data = await ftp.begin("STOR f");
    // The slowness is what is tested.
    for (let piece = 0; piece < 30; piece++) await delay(50, data.write("x"));
    data.end();
    await ftp.expectNext(226);
  });

  test("end a stalled download or upload, and keep the part", async () => {
    const { ftp, home } = await startSession({ limits: { stallTimeout: 300 }, files: { large: "" } });
    truncateSync(`${home}/large`, 100 * MIB);
    await ftp.begin("RETR large");
    expect(await ftp.expectNext(426)).toContain("stalled");
    (await ftp.begin("STOR f")).write("half");
    await ftp.expectNext(426);
    expect(await ftp.expect("SIZE f", 213)).toBe("213 3");
  });
});

describe("a failing storage", () => {
  test.each([
    ["write", new StorageError("no-space"), 452],
    ["commit", new StorageError("no-space"), 452],
    ["commit", new Error("/host/path"), 451],
  ])("in %s gives one final reply and no success event", async (step, error, code) => {
    const files = memoryStorage();
    async function write(...args) {
      const upload = await files.write(...args);
      // A commit that fails cleans up after itself.
      const fail = async () => {
        if (step === "commit") await upload.abort({ resumable: false });
        throw error;
      };
      return { ...upload, [step]: fail };
    }
    const { ftp, eventsOf } = await startSession({ storage: () => ({ ...files, write }) });
    expect(await ftp.upload("STOR f", "content", code)).not.toContain("/host");
    await ftp.expect("SIZE f", 550);
    expect([eventsOf("fileReceived").length, eventsOf("incompleteFileReceived").length]).toEqual([0, 1]);
  });
});

describe("closing the server", () => {
  test("sends idle clients away and lets a transfer finish", async () => {
    const { ftp, server, connect } = await startSession();
    const idle = await connect();
    const data = await sendSome(ftp, "STOR f", "half");
    const closing = server.close({ drain: 60_000 });
    expect(await idle.codes(2)).toEqual([421, 0]);
    await expect(connect()).rejects.toThrow("ECONNREFUSED");
    data.end();
    expect(await ftp.codes(3)).toEqual([226, 421, 0]);
    await closing;
  });

  test("cuts a transfer at the deadline", async () => {
    const { ftp, server, eventsOf } = await startSession();
    const data = await sendSome(ftp, "STOR f", "half");
    await Promise.all([server.close({ drain: 50 }), readAll(data)]);
    expect(eventsOf("incompleteFileReceived")).toMatchObject([{ bytes: 4 }]);
  });
});
