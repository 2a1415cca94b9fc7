import { readdirSync, readlinkSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { diskStorage } from "@hawser/fs";
import { expect, test } from "vitest";
import { makeFolder } from "../support/folders.js";
import { launch, succeed } from "../support/processes.js";
import { needs } from "../support/programs.js";
import { RawClient } from "../support/raw-client.js";
import { eventually } from "../support/waiting.js";

const beside = (name) => fileURLToPath(new URL(name, import.meta.url));
// A small file is read when it is opened, and a large one by later tasks.
const FILES = { small: "small", large: Buffer.alloc(300_000, "large") };

async function serve(context, stuckUsers, timeout) {
  needs(context, "gcc");
  const files = {};
  for (const [name, bytes] of Object.entries(FILES)) {
    files[`ada/${name}`] = bytes;
    for (const user of stuckUsers) Object.assign(files, { [`${user}/${name}`]: bytes, [`${user}/${name}.hang`]: "" });
  }
  const folder = makeFolder(files);
  const shim = join(folder, "hang.so");
  await succeed("gcc", ["-shared", "-fPIC", "-o", shim, beside("hang.c"), "-ldl"]);
  const env = { LD_PRELOAD: shim, UV_USE_IO_URING: "0" };
  const server = launch(process.execPath, [beside("hung-server.js"), folder, timeout], { env });
  await eventually(() => expect(server.stdout).toContain("\n"));

  async function logIn(name) {
    const ftp = await RawClient.connect(Number(server.stdout));
    await ftp.logIn(name);
    return ftp;
  }
  async function request(user, name) {
    const ftp = await logIn(user);
    (await ftp.prepare()).connected.resume();
    ftp.send(`RETR ${name}`);
    return ftp;
  }
  const descriptors = `/proc/${server.child.pid}/fd`;
  return {
    folder,
    logIn,
    request,
    hung: (count) => eventually(() => expect(server.stderr).toBe("hung\n".repeat(count))),
    openFiles: () =>
      readdirSync(descriptors).filter((number) => readlinkSync(join(descriptors, number)).startsWith(folder)),
    recover() {
      for (const name of Object.keys(files)) if (name.endsWith(".hang")) rmSync(join(folder, name));
    },
  };
}

/** Requests that come together could share a thread. */
async function hangOneByOne(server, user, file, count) {
  const clients = [];
  while (clients.length < count) await server.hung(clients.push(await server.request(user, file)));
  return clients;
}

async function finalCode(ftp) {
  const { code } = await ftp.reply();
  return code === 150 ? finalCode(ftp) : code;
}

test.for([
  { file: "small", roots: 1, threads: 3 },
  { file: "small", roots: 5 },
  { file: "large", roots: 1, threads: 3 },
])("50 hanging reads of a $file file in $roots roots leave another user served", async (scene, context) => {
  const users = Array.from({ length: scene.roots }, (_, index) => `stuck${index}`);
  const server = await serve(context, users, 30_000);
  const stuck = await hangOneByOne(server, users[0], scene.file, scene.threads ?? 0);
  const rest = Array.from({ length: 50 - stuck.length }, (_, index) =>
    server.request(users[index % users.length], scene.file),
  );
  stuck.push(...(await Promise.all(rest)));
  const ada = await server.logIn("ada");
  expect(await ada.lines("NLST")).toEqual(["large", "small"]);
  expect((await ada.download("RETR large")).equals(FILES.large)).toBe(true);
  server.recover();
  expect(new Set(await Promise.all(stuck.map(finalCode)))).toEqual(new Set([226]));
  await eventually(() => expect(server.openFiles()).toEqual([]));
});

test("tasks that travelled with one that hangs are done without it, and each only once", async (context) => {
  const server = await serve(context, ["x", "y"], 30_000);
  const others = await Promise.all(Array.from({ length: 20 }, () => server.logIn("ada")));
  const stuck = await Promise.all(["x", "y"].map((user) => server.logIn(user)));
  for (const ftp of stuck) (await ftp.prepare()).connected.resume();
  // In one turn, so that they meet in a batch. A second MKD of a name would fail.
  for (const ftp of stuck) ftp.send("RETR small");
  others.forEach((ftp, at) => ftp.send(`MKD d${at}`));
  expect(await Promise.all(others.map(finalCode))).toEqual(others.map(() => 257));
  await server.hung(2);
  await others[0].upload("STOR copy", FILES.large);
  expect((await others[0].download("RETR copy")).equals(FILES.large)).toBe(true);
  server.recover();
  expect(await Promise.all(stuck.map(finalCode))).toEqual([226, 226]);
});

test("calls behind stuck ones fail, and what they were to close is closed later", async (context) => {
  const server = await serve(context, ["x"], 1500);
  const uploader = await server.logIn("x");
  const data = await uploader.begin("STOR new");
  const stuck = await hangOneByOne(server, "x", "small", 3);
  data.end("never published").resume();
  const late = await server.request("x", "small");
  for (const ftp of [late, uploader]) expect([450, 451]).toContain(await finalCode(ftp));
  server.recover();
  expect(await Promise.all(stuck.map(finalCode))).toEqual([226, 226, 226]);
  await eventually(() => expect(server.openFiles()).toEqual([]));
  await eventually(() => expect(readdirSync(join(server.folder, "x")).sort()).toEqual(["large", "small"]));
});

test("a bad timeout is refused", () => {
  expect(() => diskStorage(".", { timeout: 0 })).toThrow("timeout must be a number of milliseconds");
});
