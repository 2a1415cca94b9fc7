// Calls that meet an abort, a close, or each other.
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { open } from "node:fs/promises";
import { join } from "node:path";
import { finished } from "node:stream/promises";
import { expect, test } from "vitest";
import { collect, failureOf, openClient } from "../support/client.js";
import { makeFolder } from "../support/folders.js";
import { succeed } from "../support/processes.js";
import { sends, startScripted } from "../support/scripted-server.js";
import { startServer } from "../support/server.js";
import { eventually } from "../support/waiting.js";

async function start(options) {
  const server = await startServer(options);
  return { ...server, ftp: await openClient(`ftp://ada:secret@127.0.0.1:${server.port}`) };
}

async function scripted(script, options) {
  const server = await startScripted(script);
  return { ...server, ftp: await openClient(server.url, options) };
}

test.each([false, true])("a download keeps its place before later calls (resume: %s)", async (resume) => {
  const { ftp } = await start({ files: { f: "content" } });
  const local = join(makeFolder(), "f");
  await Promise.all([ftp.download("f", local, { resume }), ftp.remove("f")]);
  expect(readFileSync(local, "utf8")).toBe("content");
});

test("a buffer may be used again once its write has called back", async () => {
  const { ftp } = await start();
  const [stream, buffer] = [ftp.createWriteStream("f"), Buffer.alloc(2)];
  for (const letter of "abc") await new Promise((resolve) => stream.write(buffer.fill(letter), resolve));
  for (const letter of "def") stream.write(letter);
  await finished(stream.end());
  expect(String(await ftp.read("f"))).toBe("aabbccdef");
});

test("an abort does not wait for a silent server, and the late reply is not taken for the next", async () => {
  const stop = new AbortController();
  let answer;
  function TYPE(peer) {
    answer = () => peer.say("200 At last.");
    stop.abort(new Error("Enough."));
  }
  const { ftp, count } = await scripted({ TYPE }, { timeout: 0 });
  await expect(ftp.read("f", { signal: stop.signal })).rejects.toThrow("Enough.");
  answer();
  expect([await ftp.pwd(), count("RETR")]).toEqual(["/", 0]);
});

test("an aborted upload ends its generator", async () => {
  const { ftp } = await start();
  const stop = new AbortController();
  let ended = false;
  async function* source() {
    try {
      for (;;) yield "bytes";
    } finally {
      ended = true;
    }
  }
  await failureOf(ftp.upload(source(), "f", { signal: stop.signal, onProgress: () => stop.abort() }));
  await eventually(() => expect(ended).toBe(true));
});

test.skipIf(process.platform === "win32")("an upload from a silent pipe can be aborted", async () => {
  const { ftp } = await start();
  const [pipe, stop] = [join(makeFolder(), "pipe"), new AbortController()];
  await succeed("mkfifo", [pipe]);
  const writer = await open(pipe, "r+");
  await writer.write("bytes");
  const error = await failureOf(ftp.upload(pipe, "f", { signal: stop.signal, onProgress: () => stop.abort() }));
  await writer.close();
  expect(error.name).toBe("AbortError");
});

test("close() settles a receive() that has not begun", async () => {
  const { ftp } = await start({ files: { f: "x" } });
  const [error] = await Promise.all([failureOf(ftp.receive("RETR f")), ftp.close()]);
  expect(error.message).toBe("The client is closed.");
});

test("destroy() ends a download whose 226 has come", async () => {
  let confirmed = false;
  const trace = (line) => (confirmed ||= line.startsWith("< 226"));
  const { ftp } = await scripted({ RETR: sends(Buffer.alloc(200_000)) }, { trace });
  const stream = ftp.createReadStream("f");
  await eventually(() => expect(confirmed && stream.readableLength > 0).toBe(true));
  const [failed, waiting] = [once(stream, "error"), failureOf(ftp.pwd())];
  ftp.destroy();
  expect([(await failed)[0].message, (await waiting).message]).toEqual(Array(2).fill("The client is closed."));
});

test("destroy() ends all of a mirror's connections", async () => {
  const { ftp, eventsOf } = await start({
    files: Object.fromEntries(["a", "b", "c"].map((name) => [name, "x".repeat(9999)])),
  });
  const moving = new Set();
  const onProgress = ({ path }) => moving.add(path).size === 3 && ftp.destroy();
  const local = makeFolder();
  await expect(ftp.downloadDirectory("", local, { rate: 20, onProgress })).rejects.toThrow("closed");
  await eventually(() => expect(eventsOf("disconnect")).toHaveLength(eventsOf("connect").length));
  expect(readdirSync(local)).toEqual([]);
});

test("a change of directory does not move a running mirror", async () => {
  const { ftp, home } = await start({ files: { "site/old": "", "other/site/precious": "" } });
  await Promise.all([ftp.uploadDirectory(makeFolder({ new: "" }), "site", { delete: true }), ftp.cd("other")]);
  expect([readdirSync(join(home, "site")), readdirSync(join(home, "other/site"))]).toEqual([["new"], ["precious"]]);
});

test("an aborted mirror stops in the middle of deleting a tree", async () => {
  const files = Object.fromEntries(Array.from({ length: 200 }, (_, at) => [`old/${at}`, ""]));
  const { ftp, home, server } = await start({ files });
  const stop = new AbortController();
  server.on("fileDeleted", () => stop.abort());
  await failureOf(ftp.uploadDirectory(makeFolder({ new: "" }), "", { delete: true, signal: stop.signal }));
  await ftp.close();
  expect(readdirSync(join(home, "old")).length).toBeGreaterThan(100);
  expect(readdirSync(join(home, "old")).length).toBeLessThan(200);
});

test("a server that takes -a for a name does not look empty to a mirror", async () => {
  const LIST = (peer, argument) => sends(argument ? "" : "-rw-r--r-- 1 a b 1 Jan  1  2020 f\r\n")(peer);
  const { ftp, count } = await scripted({ LIST, RETR: sends("x") });
  const local = makeFolder({ f: "x" });
  expect((await ftp.downloadDirectory("", local, { delete: true })).deleted).toBe(0);
  expect([(await collect(ftp.list())).length, count("LIST -a")]).toEqual([1, 1]);
});

test("an empty path removes nothing", async () => {
  const { ftp, home } = await start({ files: { f: "" } });
  await expect(ftp.remove("", { recursive: true })).rejects.toThrow(TypeError);
  expect(existsSync(join(home, "f"))).toBe(true);
});

test("a download starts again if the server accepts REST and ignores it", async () => {
  let tries = 0;
  const RETR = (peer) => sends(tries++ === 0 ? "abc" : "abcdef")(peer);
  const { ftp } = await scripted({ RETR, SIZE: "213 6", MDTM: "213 20200101000000" }, { retry: { delay: 0 } });
  expect(String(await ftp.read("f"))).toBe("abcdef");
});

test("retry options that are undefined keep their defaults", async () => {
  const { ftp, count } = await scripted({ SIZE: "450 Later." }, { retry: { attempts: undefined, delay: 0 } });
  await failureOf(ftp.size("f"));
  expect(count("SIZE")).toBe(6);
});

test("a .netrc entry with an empty host is not the default", async () => {
  const netrc = join(makeFolder({ netrc: 'machine "" login ada password secret' }), "netrc");
  expect((await scripted({}, { netrc })).commands[0]).toBe("USER anonymous");
});
