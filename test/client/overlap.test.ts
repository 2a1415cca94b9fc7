// A mirror's small files, whose commands overlap where the server allows it.
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { chmodSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { failureOf, openClient } from "../support/client.js";
import { checksums, makeFolder } from "../support/folders.js";
import { startPeer } from "../support/peers.js";
import { freePort } from "../support/ports.js";
import { readAll } from "../support/raw-client.js";
import { sends, startScripted } from "../support/scripted-server.js";
import { checkLeaksAfterwards, startServer } from "../support/server.js";
import { closed, latch } from "../support/waiting.js";

const LARGEST = 512 * 1024;
const ONE = { connections: 1 };
const VSFTPD = "220 (vsFTPd 3.0.3)";
const NAMES = ["a", "b", "c"];
// Enough that some file waits behind another, however they are scheduled.
const MANY = "abcdefghijkl".split("");
const THREE = { a: "a", b: "b", c: "c" };

const contents = (folder) =>
  Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "utf8")]));
const times = (folder) => readdirSync(folder).map((name) => statSync(join(folder, name)).mtimeMs);
const baseName = (path) => path.replace(/.*\//, "");
const sendsItsName = (peer, path) => sends(baseName(path))(peer);

const listing = (names) => sends(names.map((name) => `-rw-r--r-- 1 a b 1 Jan  1  2020 ${name}\r\n`).join(""));

const FILES = {
  LIST: listing(NAMES),
  MDTM: "213 20010909014640",
  RETR: sendsItsName,
  EPSV: async (peer) => `229 (|||${await peer.openPort()}|)`,
  NOOP: "200 Fine.",
  TYPE: "200 Fine.",
  CWD: "250 There.",
  PWD: '257 "/"',
  ...Object.fromEntries(["SIZE", "RNFR", "SITE"].map((verb) => [verb, "502 No."])),
};

/** Like vsftpd, it begins a command only when the one before it is answered. */
function patient(script) {
  const inTurn = (handler) => (peer, argument) => {
    peer.turn = Promise.resolve(peer.turn).then(async () => {
      const reply = typeof handler === "string" ? handler : await handler(peer, argument);
      return reply && peer.say(reply);
    });
  };
  const handlers = Object.entries({ greeting: VSFTPD, ...FILES, ...script });
  return Object.fromEntries(handlers.map(([verb, handler]) => [verb, inTurn(handler)]));
}

async function scripted(script, options) {
  checkLeaksAfterwards();
  const server = await startScripted(script);
  return { ...server, ftp: await openClient(server.url, options), local: makeFolder() };
}

async function hawser(serverOptions, options) {
  const server = await startServer(serverOptions);
  return { ...server, ftp: await openClient(`ftp://ada:secret@127.0.0.1:${server.port}`, options) };
}

/** Has one file misbehave. It travels between two others. */
const exceptB = (handler) => (peer, path) => (baseName(path) === "b" ? handler : sendsItsName)(peer, path);

/** The others may or may not have come before it. */
const expectNoTraceOfB = (folder) => expect({ a: "a", c: "c" }).toMatchObject(contents(folder));

describe("on one connection", () => {
  const options = ONE;

  test.for([
    ["hawser", true],
    ["vsftpd", true],
    ["proftpd", false],
    ["pyftpdlib", false],
  ])("%s gets and gives bytes and times (pipelined: %s)", async ([name, pipelined], context) => {
    const { port, home } = name === "hawser" ? await startServer() : await startPeer(context, name);
    let trace = "";
    const url = `ftp://127.0.0.1:${port}/${name === "hawser" ? "" : "up"}`;
    const ftp = await openClient(url, { trace: (line) => (trace += `${line}\n`) });
    const sizes = [0, 1, 70_000, LARGEST, LARGEST + 1, ...Array.from({ length: 20 }, (_, at) => at * 99)];
    const local = makeFolder(Object.fromEntries(sizes.map((size, at) => [`é ${at}`, randomBytes(size)])));
    for (const [at, file] of readdirSync(local).entries()) utimesSync(join(local, file), 1e9, 1e9 + at);
    const back = makeFolder();
    await ftp.uploadDirectory(local, "", options);
    await ftp.downloadDirectory("", back, options);
    for (const copy of [home, back]) expect([checksums(copy), times(copy)]).toEqual([checksums(local), times(local)]);
    expect([/> STOR .*\n> EPSV/.test(trace), /> RETR .*\n> EPSV/.test(trace)]).toEqual([pipelined, pipelined]);
    expect(trace.match(/> USER/g)).toHaveLength(1);
  });

  test("more files than one turn takes, over IPv6, are each reported once", async () => {
    const files = Object.fromEntries(Array.from({ length: 230 }, (_, at) => [`f${at}`, "12"]));
    const { port } = await startServer({ files, listen: { host: "::1" } });
    const [ftp, local, progress] = [await openClient(`ftp://[::1]:${port}`), makeFolder(), []];
    const onProgress = ({ path, bytes, total }) => progress.push(`${path} ${bytes}/${total}`);
    expect(await ftp.downloadDirectory("", local, { ...options, onProgress })).toMatchObject({
      copied: 230,
      bytes: 460,
    });
    expect(progress.sort()).toEqual(
      Object.keys(files)
        .map((name) => `${name} 2/2`)
        .sort(),
    );
    expect(contents(local)).toEqual(files);
  });

  test("without modes a replaced file keeps its own, and one that cannot be written leaves no part", async () => {
    const [{ ftp }, local] = [await hawser({ files: THREE }), makeFolder({ a: "old" })];
    chmodSync(join(local, "a"), 0o600);
    await ftp.downloadDirectory("", local, { ...options, modes: false });
    expect([contents(local), statSync(join(local, "a")).mode & 0o777]).toEqual([THREE, 0o600]);

    const other = makeFolder();
    const obstruct = () => NAMES.forEach((name) => readdirSync(other).includes(name) || mkdirSync(join(other, name)));
    const { failures } = await failureOf(ftp.downloadDirectory("", other, { ...options, onAction: obstruct }));
    expect([failures.map(({ error }) => error.code), readdirSync(other)]).toEqual([["EISDIR", "EISDIR"], NAMES]);
  });

  test.each(["down", "up"])("a file that has grown since it was listed comes whole: %s", async (way) => {
    const [{ ftp, home }, local] = [
      await hawser({ files: way === "down" ? THREE : {} }),
      makeFolder(way === "up" ? THREE : {}),
    ];
    const [from, to] = way === "up" ? [local, home] : [home, local];
    // The target is made between the listing and the copies.
    const onAction = ({ action }) => action === "mkdir" && writeFileSync(join(from, "b"), randomBytes(3 * LARGEST));
    if (way === "up") await ftp.uploadDirectory(local, "copy", { ...options, onAction });
    else await ftp.downloadDirectory("", join(local, "copy"), { ...options, onAction });
    expect(checksums(join(to, "copy"))).toEqual(checksums(from));
  });

  test("a refused upload leaves the old file's time alone, and a vanished file stops no other", async () => {
    const hooks = {
      beforeCommand: ({ verb, path }) => (verb === "STOR" && path === "/b" ? { code: 553, text: "No." } : undefined),
    };
    const [{ ftp, home }, local] = [await hawser({ files: { b: "old" }, hooks }), makeFolder({ ...THREE, d: "d" })];
    utimesSync(join(home, "b"), 1e9, 1e9);
    const { failures } = await failureOf(ftp.uploadDirectory(local, "", options));
    expect(failures).toMatchObject([{ path: "b", error: { command: "STOR /b", reply: { code: 553 } } }]);
    expect([contents(home), statSync(join(home, "b")).mtimeMs]).toEqual([{ ...THREE, b: "old", d: "d" }, 1e12]);

    const onAction = ({ action }) => action === "mkdir" && rmSync(join(local, "c"));
    expect(await failureOf(ftp.uploadDirectory(local, "new", { ...options, onAction }))).toMatchObject({
      failures: [{ path: "c", error: { code: "ENOENT" } }],
      result: { copied: 3 },
    });
  });

  describe.each([
    ["pipelined", VSFTPD],
    ["one command at a time", "220 Hello."],
  ])("%s", (_, greeting) => {
    const start = (script, connecting) => scripted(patient({ greeting, ...script }), connecting);
    const opens = (text, then) => async (peer) => (peer.say(`150 ${text}`), then(await peer.data));

    test.each([
      ["is refused", () => "550 No.", "RETR /b: 550 No."],
      ["fails after its data", opens("Go.", (data) => (data.end("b"), "451 Broken.")), "RETR /b: 451 Broken."],
      ["is short", opens("b (9 bytes)", (data) => (data.end("b"), "226 Done.")), "only 1 of 9 bytes"],
      ["is reset", opens("Go.", (data) => (data.resetAndDestroy(), "426 Gone.")), "RETR /b: 426 Gone."],
      ["stalls", opens("Go.", (data) => once(data.resume(), "close").catch(() => "426 Gone.")), "waiting for the data"],
    ])("a download that %s fails alone", async (_, handler, message) => {
      const { ftp, local } = await start({ RETR: exceptB(handler) }, { timeout: 1000 });
      const { failures } = await failureOf(ftp.downloadDirectory("", local, options));
      expect(failures).toMatchObject([
        { path: "b", error: { command: "RETR /b", message: expect.stringContaining(message) } },
      ]);
      expect([contents(local), times(local), ftp.closed]).toEqual([{ a: "a", c: "c" }, [1e12, 1e12], false]);
    });

    test.each([
      ["a 421", () => "421 Closing.", "421 Closing."],
      ["a lost connection", (peer) => void peer.socket.destroy(), "closed the connection"],
    ])("%s ends the mirror, unless it may retry", async (_, handler, message) => {
      const { ftp, local } = await start({ RETR: exceptB(handler) });
      await expect(ftp.downloadDirectory("", local, options)).rejects.toThrow(message);
      expectNoTraceOfB(local);

      let tries = 0;
      const RETR = exceptB((peer, path) => (tries++ === 0 ? handler : sendsItsName)(peer, path));
      const retrying = await start({ RETR }, { retry: { delay: 0 } });
      expect((await retrying.ftp.downloadDirectory("", retrying.local, options)).copied).toBe(3);
      expect(contents(retrying.local)).toEqual(THREE);
    });

    test("an abort in the middle of a file leaves no trace of it, and the connection in step", async () => {
      const stop = new AbortController();
      const hangs = opens("Go.", async (data) => {
        data.resume().write("half", () => stop.abort(new Error("Enough.")));
        await closed(data);
        return "426 Gone.";
      });
      const { ftp, local } = await start({ RETR: exceptB(hangs), SIZE: "213 7" });
      await expect(ftp.downloadDirectory("", local, { ...options, signal: stop.signal })).rejects.toThrow("Enough.");
      expect(await ftp.size("b")).toBe(7);
      expectNoTraceOfB(local);
    });

    test("a port that is closed is replaced, by PASV if need be", async () => {
      let asked = 0;
      const EPSV = async (peer) => `229 (|||${await (asked++ < 2 ? peer.openPort() : freePort())}|)`;
      const PASV = (peer) => peer.openPort().then((port) => `227 (127,0,0,1,${port >> 8},${port & 255})`);
      const { ftp, local, count } = await start({ EPSV, PASV });
      await ftp.downloadDirectory("", local, options);
      expect([contents(local), count("PASV")]).toEqual([THREE, 2]);
    });

    test("a server that refuses to tell or set times still gets and gives files", async () => {
      const STOR = opens("Go.", (data) => readAll(data).then(() => "226 Done."));
      const { ftp, local, count } = await start({ MDTM: "550 No.", MFMT: "500 What?", STOR });
      expect((await ftp.downloadDirectory("", local, options)).copied).toBe(3);
      expect((await ftp.uploadDirectory(makeFolder({ x: "", y: "", z: "" }), "", options)).copied).toBe(3);
      // A second MFMT may be on its way when the first is refused.
      expect([1, 2]).toContain(count("MFMT"));
      expect(count("MDTM 2")).toBe(3);
    });
  });

  test("a server that misses the reset of an aborted file is told with ABOR", async () => {
    const [stop, aborted] = [new AbortController(), latch()];
    const deaf = (peer) => (peer.say("150 Go."), stop.abort(), aborted.opened.then(() => "426 Gone."));
    const script = patient({ RETR: exceptB(deaf), ABOR: "226 Fine.", SIZE: "213 7" });
    const { ftp, local } = await scripted({ ...script, ABOR: (peer) => (aborted.open(), script.ABOR(peer)) });
    await failureOf(ftp.downloadDirectory("", local, { ...options, signal: stop.signal }));
    expect(await ftp.size("b")).toBe(7);
    expectNoTraceOfB(local);
  });

  test("destroy() ends a file whose 226 has come", async () => {
    const RETR = exceptB(() => "150 Go.\r\n226 Unfinished.");
    const trace = (line) => line.includes("Unfinished") && setImmediate(() => ftp.destroy());
    const { ftp, local } = await scripted(patient({ RETR }), { trace, timeout: 0 });
    await expect(ftp.downloadDirectory("", local, options)).rejects.toThrow("closed");
    expectNoTraceOfB(local);
  });

  test("a server that is short of ports is no longer asked for one ahead", async () => {
    let [refused, trace] = [false, ""];
    const isAhead = () => /> RETR .*\n> EPSV/.test(trace);
    const EPSV = (peer) => (isAhead() && !refused ? ((refused = true), "425 No free port.") : FILES.EPSV(peer));
    const script = patient({ EPSV, LIST: listing(MANY) });
    const { ftp, local } = await scripted(script, { trace: (line) => (trace += `${line}\n`) });
    await ftp.downloadDirectory("", local, options);
    expect(Object.keys(contents(local))).toEqual(MANY);
    expect(trace.match(/> RETR .*\n> EPSV/g)).toHaveLength(1);
  });

  describe("behind a gateway that passes on the greeting", () => {
    /** `onEarly` gets an EPSV that comes before the transfer's 226. */
    function impatient(onEarly) {
      async function RETR(peer, path) {
        const opened = peer.data;
        peer.busy = true;
        peer.say("150 Go.");
        await nextTurn();
        const data = await opened;
        const early = peer.early;
        peer.busy = peer.early = false;
        if (early) return onEarly(peer, data, baseName(path));
        data.end(baseName(path));
        return "226 Done.";
      }
      const EPSV = (peer) => (peer.busy ? void (peer.early = true) : FILES.EPSV(peer));
      return { ...FILES, greeting: VSFTPD, LIST: listing(MANY), RETR, EPSV, MDTM: (peer) => void peer.say(FILES.MDTM) };
    }

    test.each([
      ["drops a command", (_peer, data, name) => (data.end(name), "226 Done.")],
      ["refuses it out of turn", (_peer, data, name) => (data.end(name), "450 Busy.\r\n226 Done.")],
      ["answers it out of turn", async (peer, data) => (data.end(), `${await FILES.EPSV(peer)}\r\n226 Done.`)],
      ["drops the transfer", async (peer, data) => (data.end(), `426 Gone.\r\n${await FILES.EPSV(peer)}`)],
      ["hangs up", (peer) => void peer.socket.destroy()],
    ])("and %s, pipelining is given up once and for all", async (_, onEarly) => {
      const { ftp, local, count } = await scripted(impatient(onEarly), { timeout: 1000 });
      for (const folder of [local, makeFolder()]) {
        expect((await ftp.downloadDirectory("", folder, options)).copied).toBe(MANY.length);
        // One login takes over the mirror, and another is for the client's later calls.
        expect([contents(folder), count("USER")]).toEqual([Object.fromEntries(MANY.map((name) => [name, name])), 3]);
      }
    });
  });
});
