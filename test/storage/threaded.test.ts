import { randomBytes } from "node:crypto";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { threadedAuthenticator } from "@hawser/auth";
import { threadedStorage } from "@hawser/fs";
import { expect, onTestFinished, test } from "vitest";
import { failureOf } from "../support/client.js";
import { makeFolder } from "../support/folders.js";
import { checkLeaksAfterwards, startServer } from "../support/server.js";
import { eventually } from "../support/waiting.js";
import { CLOSED, GATE, PRODUCED } from "./blocking-module.js";

const MODULE = new URL("blocking-module.js", import.meta.url);

function start(adapter, options, module = MODULE) {
  const data = { root: makeFolder({ "d/a": "abc" }), shared: new Int32Array(new SharedArrayBuffer(12)) };
  const threaded = adapter(module, { data, threads: 2, ...options });
  onTestFinished(() => threaded.close());
  function release() {
    Atomics.store(data.shared, GATE, 1);
    Atomics.notify(data.shared, GATE);
  }
  return { ...data, threaded, release };
}

test("blocking modules serve more transfers at once than they have threads", async () => {
  checkLeaksAfterwards();
  const { threaded } = start(threadedStorage);
  const authenticator = start(threadedAuthenticator, { threads: 1 }).threaded;
  const { logIn } = await startServer({ storage: () => threaded, authenticator });
  await Promise.all(
    [0, 1, 262_144, 700_001, 2_000_000].map(async (size) => {
      const [ftp, bytes] = [await logIn(), randomBytes(size)];
      await ftp.upload(`STOR ${size}`, bytes);
      expect((await ftp.download(`RETR ${size}`)).equals(bytes)).toBe(true);
      await ftp.expect(`DELE ${size}`, 250);
      expect(await ftp.lines("NLST d")).toHaveLength(1);
    }),
  );
});

test("kinds and texts survive, missing methods have stand-ins, and a dead thread is replaced", async () => {
  const { threaded, root } = start(threadedStorage, { threads: 1 });
  await expect(threaded.stat("/secret")).rejects.toMatchObject({ kind: "denied", text: "Not for you." });
  await expect(threaded.read("/none")).rejects.toMatchObject({ kind: "not-found", text: undefined });
  await expect(threaded.chmod("/d", 0)).rejects.toMatchObject({ kind: "unsupported" });
  await (await threaded.write("/dropped")).abort({ resumable: false });
  expect(readdirSync(root)).toEqual(["d"]);
  const download = await threaded.read("/endless");
  await expect(threaded.stat("/crash")).rejects.toMatchObject({ kind: "unavailable" });
  await expect(download.chunks.next()).rejects.toMatchObject({ kind: "failed" });
  expect([await threaded.usage(), await threaded.realPath("/d")]).toEqual([3, "/d"]);
});

test("a download is produced only as it is taken, and closed once", async () => {
  const { threaded, shared } = start(threadedStorage);
  const download = await threaded.read("/endless");
  let taken = 0;
  for await (const _ of download.chunks) if (++taken === 3) break;
  await download.close();
  expect([shared[PRODUCED], shared[CLOSED]]).toEqual([3, 1]);
});

test("a call that blocks times out alone, and what it opens late is closed", async () => {
  const { threaded, shared, release } = start(threadedStorage, { timeout: 2000 });
  const held = failureOf(threaded.read("/held"));
  expect(await threaded.stat("/d/a")).toMatchObject({ size: 3 });
  expect(await held).toMatchObject({ kind: "unavailable" });
  release();
  await eventually(() => expect(shared[CLOSED]).toBe(1));
});

test("an authenticator's refusals, outages and nonsense are told apart", async () => {
  const { threaded, release } = start(threadedAuthenticator);
  const ask = (name, password = "secret") => threaded.authenticate({ name, password, address: "127.0.0.1" });
  const held = ask("held");
  expect(await ask("ada", "wrong")).toBeUndefined();
  await expect(ask("outage")).rejects.toThrow("The directory is down.");
  await expect(ask("odd")).rejects.toThrow("must return a user with a name");
  release();
  expect(await held).toMatchObject({ name: "held" });
  await threaded.close();
  await expect(ask("ada")).rejects.toThrow("have been closed");
});

test.for([
  ["absent.mjs", /Cannot use the module .*absent.mjs: Cannot find module/],
  ["bare.mjs", /default export must be an object/],
  ["partial.mjs", /it lacks list, read\./],
])("%s is reported with its cause", async ([name, message]) => {
  const folder = makeFolder({ "bare.mjs": "export {}", "partial.mjs": "export default { stat() {} }" });
  await expect(start(threadedStorage, {}, join(folder, name)).threaded.ready()).rejects.toThrow(message);
});

test("bad options are refused at once", () => {
  expect(() => threadedStorage("./mine.js")).toThrow("must be a URL or an absolute path");
  expect(() => threadedStorage(MODULE, { threads: 0 })).toThrow("threads must be");
  expect(() => threadedAuthenticator(MODULE, { timeout: -1 })).toThrow("timeout must be");
  expect(() => threadedAuthenticator(MODULE, { data: () => {} })).toThrow("data cannot be copied");
});
