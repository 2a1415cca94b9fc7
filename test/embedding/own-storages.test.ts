import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { diskStorage, memoryStorage, mountStorage, threadedStorage } from "@hawser/fs";
import { storageChecks } from "@hawser/fs/conformance";
import { describe, expect, onTestFinished, test } from "vitest";
import { makeFolder } from "../support/folders.js";
import { CHECKOUT } from "../support/hawser.js";
import { startSession } from "../support/server.js";
import { typeErrors } from "../support/types.js";
import readOnly from "./read-only-module.js";

const systemError = (code) => Object.assign(new Error("secret"), { code });
const failing = (code) => () => Promise.reject(systemError(code));

function onThreads(root) {
  const storage = threadedStorage(new URL("read-only-module.js", import.meta.url), { data: root, threads: 1 });
  onTestFinished(() => storage.close());
  return storage;
}

describe.for([
  ["by itself", readOnly],
  ["in a mount", (root) => mountStorage([{ path: "/", storage: readOnly(root) }])],
  ["on threads", onThreads],
])("a storage of three methods, %s,", ([, make]) => {
  function start() {
    const storage = make(makeFolder({ f: "hello" }));
    return startSession({ storage: () => storage, checkLeaks: false });
  }

  test("is read, and refuses changes", async () => {
    const { ftp } = await start();
    expect([await ftp.text("RETR f"), await ftp.lines("NLST")]).toEqual(["hello", ["f"]]);
    await ftp.expect("RNFR f", 350);
    for (const line of ["RNTO g", "DELE f", "MKD d", "RMD d", "STOR g", "APPE f"]) {
      if (/STOR|APPE/.test(line)) await ftp.prepare();
      expect(await ftp.expect(line, 550)).toBe("550 Read-only file system.");
    }
    await ftp.expect("SITE CHMOD 600 f", 550);
  });

  test("answers its plain errors as the disk would, also of a stream that nobody reads yet", async () => {
    const { ftp } = await start();
    for (const line of ["SIZE x", "CWD x", "RNFR x", "MLST x"])
      expect(await ftp.expect(line, 550)).toBe("550 No such file or directory.");
    expect(await ftp.expect("CWD f/x", 550)).toBe("550 Not a directory.");
    const port = await ftp.passivePort();
    await ftp.expect("RETR x", 150);
    await delay(50);
    await ftp.dial(port).catch(() => {});
    expect(await ftp.expectNext(550)).toBe("550 No such file or directory.");
  });
});

test("the conformance kit checks a read-only storage", async () => {
  const root = makeFolder({ f: "hello" });
  const { stat, list, read } = diskStorage(root);
  const failures = async (storage) => {
    const checks = storageChecks({ open: () => storage, readOnly: true });
    const outcomes = await Promise.allSettled(checks.map(({ run }) => run()));
    return checks.filter((_, at) => outcomes[at].status === "rejected").map(({ name }) => name);
  };
  expect(await failures({ stat, list, read })).toEqual([]);
  expect(await failures({ stat, list, read: (path) => read(path) })).toEqual([expect.stringContaining("offset")]);
  await expect(storageChecks({ open: () => ({ stat, list, read }) })[0].run()).rejects.toThrow("readOnly: true");
});

test("the types take three methods, and still promise all of a Storage", async () => {
  const program = `
    import { mountStorage, type Mount, type ReadableStorage, type Storage } from "@hawser/fs";
    import { storageChecks } from "@hawser/fs/conformance";
    import { createServer, type ServerOptions } from "@hawser/server";
    declare const three: Pick<Storage, "stat" | "list" | "read">, mount: Mount, options: ServerOptions;
    const readable: ReadableStorage = three;
    createServer({ ...options, storage: async () => three });
    createServer(options);
    storageChecks({ open: () => readable, readOnly: true });
    await mountStorage([mount, { path: "/a", storage: three }]).mkdir("/d");
    await mount.storage.write("/f");
    await (await options.storage?.({ name: "ada" }))?.remove("/f");`;
  const folder = makeFolder({ "program.mts": program });
  symlinkSync(join(CHECKOUT, "test/node_modules"), join(folder, "node_modules"));
  expect(await typeErrors(folder, ["--strict", "program.mts"])).toBe("");
});

test.for([
  ["EACCES", "550 Permission denied."],
  ["EEXIST", "550 File exists."],
  ["ENOSPC", "452 No space left in the storage."],
  ["ECONNREFUSED", "451 Local error in processing."],
  ["constructor", "451 Local error in processing."],
])("the code %s gives %s", async ([code, expected]) => {
  const write = async (path) => ({ write() {}, commit() {}, abort() {}, [path.slice(1)]: failing(code) });
  const { ftp } = await startSession({
    storage: () => ({ ...memoryStorage(), write, mkdir: () => Promise.reject({ code }) }),
    commands: [{ verb: "MINE", run: failing(code) }],
  });
  for (const line of ["MKD d", "MINE"]) expect((await ftp.ask(line)).text).toBe(expected);
  for (const step of ["write", "commit"])
    expect(await ftp.upload(`STOR ${step}`, "x", Number.parseInt(expected))).toBe(expected);
});

test("a hook's system error stays a 451", async () => {
  const beforeCommand = ({ verb }) => (verb === "NOOP" ? failing("ENOENT")() : undefined);
  const hooks = { beforeCommand, beforePublish: failing("ENOENT"), beforeAcknowledge: failing("EACCES") };
  const { ftp } = await startSession({ hooks });
  for (const line of ["NOOP", "MKD d"]) await ftp.expect(line, 451);
  await ftp.upload("STOR f", "x", 451);
});

test("events give the host's paths of a folder, through mounts, and of nothing else", async () => {
  const [folder, acknowledged] = [makeFolder(), []];
  const tree = mountStorage([
    { path: "/", storage: memoryStorage() },
    { path: "/disk", storage: diskStorage(folder) },
  ]);
  const hooks = { beforeAcknowledge: (event) => void acknowledged.push(event) };
  const { ftp, events } = await startSession({ storage: () => tree, hooks });
  for (const directory of ["/disk", "/"]) {
    await ftp.expect(`CWD ${directory}`, 250);
    await ftp.upload("STOR f", "x");
    for (const line of ["RNFR f", "RNTO g", "DELE g"]) await ftp.ask(line);
  }
  const hostKeys = (event) => Object.fromEntries(Object.entries(event).filter(([key]) => key.startsWith("host")));
  const [f, g] = [join(folder, "f"), join(folder, "g")];
  const changes = [{ hostPath: f }, { hostPath: g, hostFrom: f }, { hostPath: g }, {}, {}, {}];
  expect(acknowledged.map(hostKeys)).toStrictEqual(changes);
  expect(events.slice(2).map(hostKeys)).toStrictEqual([{ hostPath: folder }, ...changes, {}]);
});
