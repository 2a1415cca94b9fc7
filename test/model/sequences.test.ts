// Two users send random commands over real sockets. Every reply, and the tree at the end, must be the model's.
import { mkdtempSync } from "node:fs";
import { join, posix } from "node:path";
import { diskStorage, memoryStorage } from "@hawser/fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { runs, TIMEOUT } from "../fuzz/runs.js";
import { makeFolder } from "../support/folders.js";
import { readAll } from "../support/raw-client.js";
import { startServer } from "../support/server.js";
import { closed } from "../support/waiting.js";
import { Model } from "./model.js";

const USERS = ["ada", "bob"];
const VERBS = "CWD MKD MKD RMD DELE rename rename SIZE SIZE MLSD RETR STOR STOR STOR STOR APPE APPE resume".split(" ");

// Few names, so that commands meet each other's files.
const spelling = fc.constantFrom("a", "a", "/a", "/a", "b", "/b", "a/a", "/b/a", "/b/a", "../b/./b/", "..");
const steps = fc.array(
  fc.noBias(
    fc.record({
      user: fc.constantFrom(...USERS),
      verb: fc.constantFrom(...VERBS),
      name: spelling,
      other: spelling,
      offset: fc.constantFrom(0, 0, 0, 1, 3, 8),
      length: fc.constantFrom(0, 2, 3, 5, 9, 70_000),
      ending: fc.constantFrom("whole", "whole", "ABOR", "reset"),
    }),
  ),
  { maxLength: 60, size: "max" },
);

// Chance seldom finds this: a directory that looks empty can be replaced, as it can be removed.
const RENAME_OVER_A_PART = [
  { verb: "MKD", name: "a" },
  { verb: "MKD", name: "b" },
  { verb: "STOR", name: "b/a", offset: 0, length: 2, ending: "ABOR" },
  { verb: "rename", name: "a", other: "b" },
].map((step) => ({ user: "ada", ...step }));

async function begin(ftp, line, offset, ...codes) {
  const { connected } = await ftp.prepare();
  if (offset > 0) await ftp.expect(`REST ${offset}`, 350);
  const { code, text } = await ftp.ask(line);
  expect(codes, `${line} got ${text}`).toContain(code);
  return code === 150 ? connected : void connected.destroy();
}

async function download(ftp, model, { user, name, offset }) {
  const path = model.resolve(user, name);
  const refusal = model.mayRefuseDownload(user, path) ? [550] : [];
  const socket = await begin(ftp, `RETR ${name}`, offset, model.RETR(user, path, offset), ...refusal);
  if (!socket) return;
  expect(String(await readAll(socket))).toBe(model.at(path).content.slice(offset));
  return ftp.expectNext(226);
}

async function upload(ftp, model, { user, verb, name, offset, ending, ...step }, number) {
  const part = model.part(user, model.resolve(user, name));
  // A resume that is interrupted before its first byte leaves the server choices, which connections.test.ts follows.
  const length = part && ending !== "whole" ? Math.max(1, step.length) : step.length;
  // Likewise an ABOR that is not the latest, or that came before the end of the part: only SIZE tells where to go on.
  if (verb === "APPE" && part?.aborted && !part.exact) await size(ftp, model, { user, name });
  if (model.isOutdated(user, model.resolve(user, name))) await size(ftp, model, { user, name });
  const bytes = "".padEnd(length, `${String.fromCharCode(65 + number)}${number}.`);
  const start = verb === "APPE" && offset === 0 ? "end" : offset;
  const code = model.STOR(user, model.resolve(user, name), start, bytes, ending);
  const socket = await begin(ftp, `${verb} ${name}`, offset, code);
  if (!socket) return;
  socket.resume().write(bytes);
  if (ending === "whole") return Promise.all([closed(socket.end()), ftp.expectNext(226)]);
  while (!(await ftp.expect("STAT", 211)).includes(`: ${length} bytes so far`));
  // The server takes in what was sent until the data connection ends.
  if (ending === "ABOR") ftp.socket.write("ABOR\r\n", () => socket.end());
  else socket.resetAndDestroy();
  await ftp.expectNext(426);
  if (ending === "ABOR") await ftp.expectNext(226);
  socket.destroy();
}

async function list(ftp, model, { user, name }) {
  const path = model.resolve(user, name);
  const node = model.at(path);
  if (!node?.entries) return begin(ftp, `MLSD ${name}`, 0, node === undefined ? 550 : 501);
  const entries = (await ftp.lines(`MLSD ${name}`)).map((line) => {
    const [, type, size, listed] = /^type=(\w+);.*size=(\d+);\S* (.*)$/.exec(line);
    return `${listed} ${type === "file" ? size : type}`;
  });
  expect(entries.sort()).toEqual(model.listing(path));
}

async function size(ftp, model, { user, name }) {
  const { code, text } = await ftp.ask(`SIZE ${name}`);
  const expected = model.size(user, model.resolve(user, name), Number(text.slice(4)));
  expect(code === 213 ? text : code, `SIZE ${name}`).toBe(expected);
}

async function rename(ftp, model, { user, name, other }) {
  const [from, to] = [model.resolve(user, name), model.resolve(user, other)];
  const code = model.RNFR(user, from);
  await ftp.expect(`RNFR ${name}`, code);
  await ftp.expect(`RNTO ${other}`, code === 350 ? model.RNTO(user, from, to) : 503);
}

const simple = (ftp, model, { user, verb, name }) =>
  ftp.expect(`${verb} ${name}`, model[verb](user, model.resolve(user, name)));

async function resume(ftp, model, step, number) {
  await size(ftp, model, step);
  await upload(ftp, model, { ...step, verb: "APPE", offset: 0 }, number);
}

const ACTIONS = { resume, RETR: download, STOR: upload, APPE: upload, MLSD: list, SIZE: size, rename };

async function compareTree(clients, model, name) {
  if (!model.at(name)?.entries) {
    for (const user of USERS) await size(clients[user], model, { user, name });
    // A download that is refused has used up the SIZE, so the next one goes through.
    if (model.at(name) !== undefined && !(await download(clients.ada, model, { user: "ada", name, offset: 0 }))) {
      await download(clients.ada, model, { user: "ada", name, offset: 0 });
    }
    return;
  }
  await list(clients.bob, model, { user: "bob", name });
  for (const child of ["a", "b"]) await compareTree(clients, model, posix.join(name, child));
}

test.each(["disk", "memory"])("random commands on %s storage", { timeout: TIMEOUT }, async (kind) => {
  const folder = makeFolder();
  let storage;
  const { logIn, log } = await startServer({ storage: () => storage });
  const property = fc.asyncProperty(steps, async (sequence) => {
    // It stays until the test ends, since the server looks at aborted uploads once their clients have left.
    const home = mkdtempSync(join(folder, "run-"));
    storage = kind === "disk" ? diskStorage(home) : memoryStorage();
    const [model, clients] = [new Model(), { ada: await logIn(), bob: await logIn({ name: "bob" }) }];
    try {
      for (const [number, step] of sequence.entries()) {
        await (ACTIONS[step.verb] ?? simple)(clients[step.user], model, step, number);
      }
      await compareTree(clients, model, "/");
      // Hanging up would publish a part that was patched and aborted, as ffmpeg leaves it.
      for (const user of USERS) await clients[user].expect("QUIT", 221);
      expect(log.splice(0).filter(({ level }) => level === "error")).toEqual([]);
    } finally {
      for (const user of USERS) clients[user].destroy();
    }
  });
  await fc.assert(property, { ...runs(20), examples: [[RENAME_OVER_A_PART]] });
});
