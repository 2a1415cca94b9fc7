import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import * as client from "@hawser/client";
import { describe, expect, test } from "vitest";
import { collect, failureOf, openClient } from "../support/client.js";
import { makeFolder } from "../support/folders.js";
import { freePort } from "../support/ports.js";
import { readAll } from "../support/raw-client.js";
import { secured, sends, startScripted } from "../support/scripted-server.js";
import { closed } from "../support/waiting.js";

async function start(script, options) {
  const server = await startScripted(script);
  return { ...server, ftp: await openClient(server.url, options) };
}

const pasv = (host) => async (peer) => {
  const port = await peer.openPort();
  return `227 Passive ${host},${port >> 8},${port & 255}`;
};
const unixLine = (name) => `-rw-r--r-- 1 a b 1 Jan  1  2020 ${name}\r\n`;

describe("replies", () => {
  test("a greeting may follow a 120, have digits inside, and come a byte at a time", async () => {
    async function greeting({ socket }) {
      for (const byte of "120 Wait.\r\n220-One\r\n230 two\r\n220 three\r\n") await nextTurn(socket.write(byte));
    }
    expect((await start({ greeting })).ftp.welcome).toBe("One\n230 two\nthree");
  });

  test.each([
    ["450 Later.", client.TemporaryError, true],
    ["550 Never.", client.PermanentError, true],
    ["350 What?", client.UnexpectedReplyError, true],
    ["213 many", client.MalformedReplyError, true],
    ["421 Closing.", client.TemporaryError, false],
    ["nonsense", client.MalformedReplyError, false],
    [(peer) => void peer.socket.write("213 ".padEnd(100_000, "1")), client.MalformedReplyError, false],
    [(peer) => void peer.socket.destroy(), client.ConnectionError, false],
    [() => {}, client.ConnectionError, false],
  ])("failure %# has its own kind and names the command", async (SIZE, kind, survives) => {
    const { ftp } = await start({ SIZE }, { timeout: 1000 });
    const error = await failureOf(ftp.size("f"));
    expect([error.constructor, error.command]).toEqual([kind, "SIZE f"]);
    expect(await ftp.command("NOOP").then(Boolean, () => false)).toBe(survives);
  });

  test("ACCT is sent when asked for, and no secret reaches the trace or an error", async () => {
    const trace = [];
    const server = await startScripted({ PASS: "332 Account?", ACCT: "530 No." });
    const options = { user: "a", password: "hunter2", account: "hunter3", trace: (line) => trace.push(line) };
    const error = await failureOf(openClient(server.url, options));
    expect(server.commands).toEqual(["USER a", "PASS hunter2", "ACCT hunter3"]);
    expect(trace).toContain("> PASS ******");
    expect(JSON.stringify([trace, error, error.message])).not.toContain("hunter");
  });

  test("a path with CR or LF sends nothing", async () => {
    const { ftp, count } = await start({ DELE: "250 Gone." });
    for (const path of ["a\r\nDELE b", "a\nDELE b"]) {
      for (const call of [ftp.remove(path), ftp.read(path)]) await expect(call).rejects.toThrow(/CR, LF/);
    }
    await ftp.command("NOOP", { expect: 200 });
    expect(count("DELE") + count("RETR")).toBe(0);
  });
});

describe("data connections", () => {
  test.each([
    ["is refused", "500 What?"],
    ["names a closed port", async () => `229 (|||${await freePort()}|)`],
  ])("when EPSV %s, PASV is used from then on, whatever address it names", async (_, EPSV) => {
    const { ftp, count } = await start({ EPSV, PASV: pasv("127,0,0,2"), RETR: sends("x") });
    expect([await ftp.read("f"), await ftp.read("f")].join()).toBe("x,x");
    expect([count("EPSV"), count("PASV")]).toEqual([1, 2]);
  });

  test("a download is done only when both the data and the 226 are in", async () => {
    async function RETR(peer, order) {
      peer.say("150 Go.");
      const data = await peer.data;
      if (order === "reply-first") await new Promise((resolve) => peer.socket.write("226 Done.\r\n", resolve));
      for (const byte of "0123456789") await nextTurn(data.write(byte));
      await closed(data.end().resume());
      return order === "reply-first" ? undefined : order === "data-first" ? "226 Done." : "451 Broken after all.";
    }
    const { ftp } = await start({ RETR });
    expect([await ftp.read("reply-first"), await ftp.read("data-first")].join()).toBe("0123456789,0123456789");
    expect((await failureOf(ftp.read("failing"))).reply.code).toBe(451);
  });

  test("a download shorter than its 150 fails, and leaves the old local file", async () => {
    const RETR = async (peer) => {
      peer.say("150 f (9 bytes)");
      (await peer.data).end("short");
      return "226 Done.";
    };
    const [{ ftp }, local] = [await start({ RETR }), makeFolder({ f: "old" })];
    await expect(ftp.download("f", join(local, "f"))).rejects.toThrow("only 5 of 9 bytes");
    expect([readdirSync(local), readFileSync(join(local, "f"), "utf8")]).toEqual([["f"], "old"]);
  });

  test("a stalled transfer times out", async () => {
    const { ftp } = await start({ RETR: "150 Go.", ABOR: "426 Gone.\r\n226 Fine." }, { timeout: 500 });
    expect(await failureOf(ftp.read("f"))).toMatchObject({ timedOut: true, command: "RETR f" });
    expect((await ftp.command("NOOP")).code).toBe(200);
  });
});

describe("TLS", () => {
  test("a server that never sends close_notify is taken at its word", async () => {
    let stored;
    const script = {
      async RETR(peer) {
        peer.say("150 f (2 bytes)");
        const data = secured(await peer.data);
        await new Promise((resolve) => data.write("hi", resolve));
        return "226 Done.";
      },
      async STOR(peer) {
        peer.say("150 Go.");
        stored = await readAll(secured(await peer.data));
        return "226 Done.";
      },
    };
    const { ftp } = await start(script, { secure: "explicit" });
    await ftp.upload(await ftp.read("f"), "g");
    expect(String(stored)).toBe("hi");
  });

  test("a download without a handshake is empty only if SIZE agrees", async () => {
    const RETR = async (peer) => ((await peer.data).resetAndDestroy(), "150 Go.\r\n226 Done.");
    const { ftp } = await start({ RETR, SIZE: (_, size) => `213 ${size}` }, { secure: "explicit" });
    expect(await ftp.read("0")).toHaveLength(0);
    await expect(ftp.read("5")).rejects.toThrow("only 0 of 5 bytes");
  });

  test.each([
    [{ PROT: "534 No." }, /PROT P: 534/],
    [{ AUTH: "502 No." }, /AUTH TLS: 502/],
    [{ AUTH: "234 Go.\r\n230 Injected." }, /Clear text follows/],
  ])("%j never goes on in clear text", async (script, message) => {
    await expect(start(script, { secure: "explicit" })).rejects.toThrow(message);
  });
});

describe("listings", () => {
  test("an unknown MLSD is tried once", async () => {
    const { ftp, count } = await start({
      FEAT: "211-\r\n MLST type*;\r\n211 End",
      LIST: sends(`total 1\r\n${unixLine("f")}`),
    });
    for (let round = 0; round < 2; round++) expect(await collect(ftp.list())).toMatchObject([{ name: "f", size: 1 }]);
    expect(count("MLSD")).toBe(1);
  });

  test("an unreadable line is reported, or given to the custom parser", async () => {
    const { ftp } = await start({ LIST: sends(`F.TXT;1 9\r\n${unixLine("f")}`) });
    expect((await failureOf(collect(ftp.list()))).lines).toEqual(["F.TXT;1 9"]);
    const parseLine = (line) => (line.includes(";") ? { name: line.split(";")[0], type: "file" } : undefined);
    expect((await collect(ftp.list("", { parseLine }))).map(({ name }) => name)).toEqual(["F.TXT", "f"]);
  });

  test("a line without end is refused", async () => {
    const { ftp } = await start({ LIST: sends("x".repeat(200_000)), ABOR: "225 Fine." });
    await expect(collect(ftp.list())).rejects.toThrow("too long");
  });

  test("a mirror reads the same names and sizes as a listing does", async () => {
    const lines = [" a  b ", "1 Jan  1  2020 c", "d -> e"].map(unixLine);
    lines.push(
      "-rwsr-xr-x+ 1 a b c 12 Feb 10 10:11 f\r\n",
      "-rw-r--r--    1 0        0          345 Dec 19 18:42 g\r\n",
    );
    const [{ ftp }, seen] = [await start({ LIST: sends(lines.join("")) }), []];
    const onAction = ({ path, size }) => seen.push(`${size} ${path}`);
    await ftp.downloadDirectory("", makeFolder(), { dryRun: true, onAction });
    expect(seen.sort()).toEqual((await collect(ftp.list())).map(({ name, size }) => `${size} ${name}`).sort());
  });

  test("a mirror writes nothing outside its target, and deletes nothing on a doubtful listing", async () => {
    const outside = makeFolder({ "target/mine": "" });
    const names = ["..", "../escaped", join(outside, "absolute"), "fine"];
    const { ftp } = await start({ LIST: sends(names.map(unixLine).join("")), RETR: sends("x") });
    const error = await failureOf(ftp.downloadDirectory("", join(outside, "target"), { delete: true }));
    expect(error.failures[0].error.lines).toHaveLength(2);
    expect(readdirSync(outside, { recursive: true }).sort()).toEqual(["target", "target/fine", "target/mine"]);
    expect(existsSync(join(outside, "escaped"))).toBe(false);
  });
});
