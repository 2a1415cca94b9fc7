// The two ends of a mirror, and what is on their disks.
import assert from "node:assert";
import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { expect } from "vitest";
import { checksum } from "./bytes.js";
import { openClient } from "./client.js";
import { makeFolder } from "./folders.js";
import { hawser, MAIN } from "./hawser.js";
import { launch } from "./processes.js";
import { startQuirky } from "./quirky-server.js";
import { startServer } from "./server.js";
import { eventually } from "./waiting.js";

export const DIRECTIONS = ["up", "down"];
export const [TARGET_TIME, SOURCE_TIME] = [1e9, 1.5e9];
export const LARGE = "large ".repeat(64 * 1024);

/** Each row once in each direction, which comes first. */
export const bothWays = (rows) => rows.flatMap((row) => DIRECTIONS.map((direction) => [direction, ...row]));

export const numbered = (count, name = (at) => `f${at}`) =>
  Object.fromEntries(Array.from({ length: count }, (_, at) => [name(at), `${at}`.repeat(1 + (at % 7))]));

/** A name that ends in `/` is a folder, and a content that starts with `-> ` is a link. */
export function plant(folder, files, time = SOURCE_TIME) {
  fs.mkdirSync(folder, { recursive: true });
  for (const [name, content] of Object.entries(files)) {
    const path = join(folder, name);
    fs.mkdirSync(name.endsWith("/") ? path : dirname(path), { recursive: true });
    if (content.startsWith("-> ")) fs.symlinkSync(content.slice(3), path);
    else if (!name.endsWith("/")) {
      fs.writeFileSync(path, content);
      fs.utimesSync(path, time, time);
    }
  }
}

/** A folder as `plant` takes it. Long contents are shortened, to keep a failure's message short. */
export function tree(folder) {
  const walk = (prefix) =>
    fs.readdirSync(join(folder, prefix), { withFileTypes: true }).flatMap((entry) => {
      const [name, path] = [prefix + entry.name, join(folder, prefix, entry.name)];
      if (entry.isSymbolicLink()) return [[name, `-> ${fs.readlinkSync(path)}`]];
      if (entry.isDirectory()) return fs.readdirSync(path).length > 0 ? walk(`${name}/`) : [[`${name}/`, ""]];
      const bytes = fs.readFileSync(path);
      return [[name, bytes.length > 200 ? checksum(bytes) : String(bytes)]];
    });
  return Object.fromEntries(walk(""));
}

export function setModes(folder, modes) {
  for (const [name, mode] of Object.entries(modes)) fs.chmodSync(join(folder, name), parseInt(mode, 8));
}

export const modesIn = (folder) =>
  Object.fromEntries(
    Object.keys(tree(folder)).map((name) => [name, (fs.statSync(join(folder, name)).mode & 0o7777).toString(8)]),
  );

export async function startOurs(options) {
  const { port, home } = await startServer({ checkLeaks: false, ...options });
  return { home, url: `ftp://ada:secret@127.0.0.1:${port}` };
}

/**
 * A local folder and the folder `www` of a server, as `from` and `to`. Without `server`, a quirky one is started.
 * `mirror` uses the library, `attempt` resolves to its error if it fails, and `command` runs the built command.
 */
export async function startMirror(direction, { source = {}, target = {}, server: given, client, ...quirks } = {}) {
  const server = given ?? (await startQuirky(quirks));
  const [local, remote, url] = [makeFolder(), join(server.home, "www"), `${server.url}/www`];
  const [from, to] = direction === "up" ? [local, remote] : [remote, local];
  const ends = direction === "up" ? [local, url] : [url, local];
  plant(from, source);
  plant(to, target, TARGET_TIME);
  async function mirror(options) {
    const ftp = await openClient(server.url, client);
    const run =
      direction === "up" ? ftp.uploadDirectory(local, "www", options) : ftp.downloadDirectory("www", local, options);
    return run.finally(() => ftp.destroy());
  }
  const attempt = (options) => mirror(options).catch((error) => error);
  const command = (...flags) => hawser(["mirror", ...ends, ...flags]);
  return { server, from, to, local, remote, url, ends, mirror, attempt, command };
}

/** Runs the command slowly, and sends it a signal once the first bytes of `LARGE` are in a file of `folder`. */
export async function interrupt(args, folder, signal) {
  const running = launch(process.execPath, [MAIN, ...args, "--rate", "48KiB"]);
  const hasBegun = (name) => fs.readFileSync(join(folder, name), "utf8").startsWith("large ");
  await eventually(() => assert(fs.readdirSync(folder).some(hasBegun), `Nothing has arrived. ${running.stderr}`));
  running.child.kill(signal);
  expect(await running.ended).not.toBe(0);
}
