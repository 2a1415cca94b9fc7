import { chmodSync, readdirSync, readFileSync, rmSync, symlinkSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { startReceiver } from "../events/pipeline.js";
import {
  CHECKOUT,
  configured,
  hawser,
  loginCode,
  MAIN,
  onEachWorker,
  serving,
  startConfigured,
} from "../support/hawser.js";
import { launch } from "../support/processes.js";
import { eventually } from "../support/waiting.js";

const ADA = "users: [{ name: ada, password: secret, home: home, permissions: all }]\n";
const example = (name) => readFileSync(join(CHECKOUT, "examples/plugins", name), "utf8");
const says = (word) =>
  `export default () => ({ commands: [{ verb: "SAY", run: () => ({ code: 200, text: "${word}" }) }] });`;
const message = (pattern) => (line) => pattern.test(line.msg);

const EVERY_PART = `
import { createWriteStream } from "node:fs";
export default async ({ options, logger }) => ({
  commands: [
    { verb: "SITE OPTIONS", run: () => ({ code: 200, text: JSON.stringify(options) }) },
    { verb: "THROW", run() { throw new Error("in a command"); } },
    { verb: "FORGET", run: () => (Promise.reject(new Error("forgotten")), { code: 200, text: "Fine." }) },
    { verb: "STREAM", run: () => (createWriteStream("/absent/log").end(), { code: 200, text: "Fine." }) },
    { verb: "LATER", run: () => (setTimeout(() => { throw new Error("in a timer"); }), { code: 200, text: "Fine." }) },
  ],
  hooks: {
    beforeCommand({ verb, path }) {
      if (path === "/broken") throw new Error("in a hook");
      if (verb === "DELE") return { code: 550, text: "Nothing is deleted here." };
    },
  },
  authenticator: { authenticate: ({ name, password }) => (password === "open" ? { name, home: options.home } : undefined) },
  listeners: {
    fileReceived: ({ hostPath }) => logger.info({ hostPath }, "Heard"),
    login() { throw new Error("in a listener"); },
  },
  close: () => logger.info("Closed"),
});`;

describe.each(["workers: 1", "concurrency: async"])("with %s", (processes) => {
  const start = (plugins, files, more = ADA) => startConfigured(`${processes}\n${more}plugins: ${plugins}`, { files });

  test("every part takes effect, and one that throws harms only its own command", async () => {
    const options = "{ home: '${UNSET_HOME:-/tmp}', most: 5, strict: true, word: '007' }";
    const server = await start(`[{ module: ./p.mjs, options: ${options} }]`, { "p.mjs": EVERY_PART });
    const [ftp, other] = [await server.logIn("ada", "secret"), await server.logIn("stranger", "open")];
    expect((await ftp.ask("SITE OPTIONS")).text).toBe('200 {"home":"/tmp","most":5,"strict":true,"word":"007"}');
    expect(await loginCode(server, "stranger", "shut")).toBe(530);
    await ftp.upload("STOR f", Buffer.from("x"));
    const [plugin, hostPath] = ["p.mjs", "home/f"].map((name) => join(server.folder, name));
    expect(await server.logged(message(/^Heard/))).toMatchObject({ plugin, hostPath });
    for (const [line, code] of Object.entries({
      "DELE f": 550,
      THROW: 451,
      "MKD broken": 451,
      FORGET: 200,
      LATER: 200,
      STREAM: 200,
    })) {
      await ftp.expect(line, code);
    }
    for (const reason of ["in a listener", "in a command", "in a hook", "forgotten", "in a timer"]) {
      await server.logged(({ err }) => err?.message === reason);
    }
    await server.logged(({ err }) => err?.path === "/absent/log");
    await Promise.all([ftp.expect("SIZE f", 213), other.expect("NOOP", 200)]);
    server.child.kill("SIGTERM");
    expect(await server.ended).toBe(0);
    expect(server.log().filter(message(/^Closed/))).toHaveLength(1);
  });

  test.each(["p.mjs", "p.cjs"])("a reload takes up an edited %s, unless it is broken", async (name) => {
    const source = (word) => (name === "p.mjs" ? says(word) : says(word).replace("export default", "module.exports ="));
    const server = await start(name, { [name]: source("one") });
    const before = await server.logIn("ada", "secret");
    async function reloadWith(text, time, outcome) {
      writeFileSync(join(server.folder, name), text);
      utimesSync(join(server.folder, name), time, time);
      server.child.kill("SIGHUP");
      const line = await server.logged(message(outcome));
      return [line, (await (await server.logIn("ada", "secret")).ask("SAY")).text];
    }
    const [failure, kept] = await reloadWith("not JavaScript", 1, /^Reloading failed/);
    expect([failure.reason, kept]).toEqual([expect.stringContaining(`${name} cannot load`), "200 one"]);
    expect((await reloadWith(source("two"), 2, /^Reloaded/))[1]).toBe("200 two");
    expect((await before.ask("SAY")).text).toBe("200 one");
  });

  test("one that cannot load is named at the start, whatever it has left running", async () => {
    const files = { "p.mjs": 'export default () => { setInterval(() => {}, 1000); throw new Error("No database"); };' };
    const { config, folder } = configured(`listen: { host: 127.0.0.1, port: 0 }\n${processes}\nplugins: p.mjs`, files);
    const stderr = `hawser: The plug-in ${folder}/p.mjs cannot load: No database.\n`;
    expect(await hawser(["-c", config])).toMatchObject({ status: 1, stderr });
  });

  test.runIf(process.getuid?.() === 0)("under runAs, it is never root", async () => {
    const files = { "p.mjs": "export default ({ logger }) => (logger.info({ uid: process.getuid() }, 'Loaded'), {});" };
    const { folder, config } = configured(
      `listen: { host: 127.0.0.1, port: 0 }\n${processes}\nrunAs: '65534:65534'\nplugins: p.mjs`,
      files,
    );
    chmodSync(folder, 0o755);
    const running = launch(process.execPath, [MAIN, "-c", config]);
    const server = await serving(running);
    expect((await server.logged(message(/^Loaded/))).uid).toBe(65534);
  });
});

test("each worker loads it, from a package too", async () => {
  const files = {
    "node_modules/pid/package.json": '{ "name": "pid", "type": "module", "exports": { "import": "./main.js" } }',
    "node_modules/pid/main.js": says("").replace('""', "String(process.pid)"),
  };
  const server = await startConfigured(`workers: 2\n${ADA}plugins: [pid]`, { files });
  await eventually(() => expect(server.workers()).toHaveLength(2));
  const said = await onEachWorker(server, async () => (await (await server.logIn("ada", "secret")).ask("SAY")).text);
  expect(said).toEqual(server.workers().map((pid) => `200 ${pid}`));
});

test("hooks run in order, and an event is recorded even if a plug-in then throws", async () => {
  const refuses = (verb, code) =>
    `export default () => ({ hooks: { beforeCommand: ({ verb }) => /${verb}/.test(verb) ? { code: ${code}, text: "No." } : undefined,
      beforeAcknowledge() { throw new Error("too late"); } } });`;
  const receiver = await startReceiver();
  const events = `stateDir: state\nevents: { webhook: { url: "${receiver.url}" } }\n`;
  const files = { "a.mjs": refuses("MKD", 551), "b.mjs": refuses("MKD|RMD", 552) };
  const server = await startConfigured(`workers: 1\n${ADA}${events}plugins: [a.mjs, b.mjs]`, { files });
  const ftp = await server.logIn("ada", "secret");
  await ftp.expect("MKD d", 551);
  await ftp.expect("RMD d", 552);
  await ftp.upload("STOR f", Buffer.from("x"), 451);
  await eventually(() =>
    expect(receiver.taken).toMatchObject([{ path: "/f", hostPath: join(server.folder, "home/f") }]),
  );
});

test.each([
  [undefined, /hawser\.yaml:1: plugins\[0\]: There is no file .*p\.mjs/],
  ["import 'absent';", /p\.mjs cannot load: Cannot find package 'absent'/],
  ["export const plugin = () => ({});", /p\.mjs cannot load: its default export must be a function/],
  ["export default () => ({ hook: {} });", /unknown "hook"\. Did you mean "hooks"\?/],
  ["export default () => ({ fileReceived() {} });", /It belongs in listeners/],
  ["export default () => ({ hooks: { beforePublsh() {} } });", /Did you mean "beforePublish"\?/],
  ["export default () => ({ commands: [{ verb: 'X' }] });", /commands must be a list of/],
  ["export default () => ({ commands: [{ verb: 'X', permision: 'd', run() {} }] });", /Did you mean "permission"\?/],
  ["export default () => ({ commands: [{ verb: 'X', permission: 'write', run() {} }] });", /one letter of/],
  ["export default () => { hooks: {} };", /must return an object/],
  ["export default () => ({ hooks: Promise.resolve({}) });", /hooks is a promise/],
])("check names the mistake in %j", async (source, pattern) => {
  const { config } = configured("plugins: [./p.mjs]", source === undefined ? {} : { "p.mjs": source });
  expect(await hawser(["check", "-c", config])).toMatchObject({ status: 1, stderr: expect.stringMatching(pattern) });
});

test("check ends although a plug-in has left a timer", async () => {
  const { config } = configured("plugins: [./p.mjs]", {
    "p.mjs": "export default () => (setInterval(() => {}, 1000), {});",
  });
  expect(await hawser(["check", "-c", config])).toMatchObject({ status: 0, stderr: "" });
});

test("the examples refuse by content, and serve a storage to a user without a home", async () => {
  const files = { "filter.mjs": example("content-filter.js"), "reports.mjs": example("reports.js") };
  const users = ADA.replace("}]", "}, { name: monitor, password: secret, permissions: all }]");
  const plugins =
    "[{ module: filter.mjs, options: { allow: [pdf] } }, { module: reports.mjs, options: { user: monitor } }]";
  const server = await startConfigured(`workers: 1\n${users}plugins: ${plugins}`, { files });
  const [ada, monitor] = [await server.logIn("ada", "secret"), await server.logIn("monitor", "secret")];
  await ada.upload("STOR a.pdf", Buffer.from("%PDF-1"));
  await ada.upload("STOR a.pdf", Buffer.from("MZ"), 550);
  const home = join(server.folder, "home");
  expect([readdirSync(home), readFileSync(join(home, "a.pdf"), "utf8")]).toEqual([["a.pdf"], "%PDF-1"]);
  expect(await monitor.lines("NLST")).toEqual(["host.json", "memory.txt"]);
  expect(JSON.parse(await monitor.text("RETR host.json")).platform).toBe(process.platform);
  await monitor.expectRefusal("RETR other", 550);
  await monitor.expect("DELE host.json", 550);
});

test("a reload in one process follows a link that now leads elsewhere", async () => {
  const { folder, config } = configured(
    `listen: { host: 127.0.0.1, port: 0 }\nconcurrency: async\n${ADA}plugins: current/p.mjs`,
    {
      "one/p.mjs": says("one"),
      "two/p.mjs": says("two"),
    },
  );
  symlinkSync("one", join(folder, "current"));
  const server = await serving(launch(process.execPath, [MAIN, "-c", config]));
  rmSync(join(folder, "current"));
  symlinkSync("two", join(folder, "current"));
  server.child.kill("SIGHUP");
  await server.logged(message(/^Reloaded/));
  expect((await (await server.logIn("ada", "secret")).ask("SAY")).text).toBe("200 two");
});

test("a guard that could not hold refuses the login or the upload", async () => {
  const plugin = `const MORE = { text: { quota: "1KB" }, typo: { maxFilesize: 1 }, nameless: { name: undefined } };
    export default () => ({
      authenticator: { authenticate: ({ name }) => ({ name, home: "/tmp", ...MORE[name] }) },
      hooks: { confirmLogin: ({ name }) => name !== "late" || Promise.resolve(false), beforePublish: () => ({ code: 226, text: "Fine." }) },
    });`;
  const server = await startConfigured(`workers: 1\n${ADA}plugins: p.mjs`, { files: { "p.mjs": plugin } });
  const names = ["text", "typo", "nameless", "late", "fine"];
  expect(await Promise.all(names.map((name) => loginCode(server, name, "x")))).toEqual([421, 421, 421, 421, 230]);
  await (await server.logIn("ada", "secret")).upload("STOR f", Buffer.from("x"), 451);
});

test("a storage's chunks arrive whole, or the download fails", async () => {
  const plugin = `const CHUNKS = { "/buffer": Buffer.from("wörld"), "/text": ["wörld"], "/object": [{}] };
    const stat = () => ({ type: "file", size: 6, modified: 0 });
    export default () => ({ storage: () => ({ stat, list: () => [], read: (path) => ({ chunks: CHUNKS[path] }) }) });`;
  const server = await startConfigured(`workers: 1\n${ADA}plugins: p.mjs`, { files: { "p.mjs": plugin } });
  const ftp = await server.logIn("ada", "secret");
  expect([await ftp.text("RETR buffer"), await ftp.text("RETR text")]).toEqual(["wörld", "wörld"]);
  (await ftp.begin("RETR object")).resume();
  await ftp.expectNext(451);
});

test("a user without a home needs a plug-in that has a storage", async () => {
  const { config } = configured("anonymous: {}\nplugins: p.mjs", { "p.mjs": says("x") });
  expect((await hawser(["check", "-c", config])).stderr).toContain('User "anonymous" needs a home');
});
