// The servers that several connections are let loose on. Each sequence gets a folder of its own, `root`.
import { EventEmitter } from "node:events";
import { readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { memoryStorage } from "@hawser/fs";
import { makeFolder } from "../support/folders.js";
import { startConfigured } from "../support/hawser.js";
import { startServer } from "../support/server.js";

// The wait before a killed worker is replaced doubles with each kill, and a new primary begins afresh.
const LONGEST_BACK_OFF = 400;

/** The entries of every host's log, which tell when a connection that is gone has been dealt with. */
class Log extends EventEmitter {
  entries = [];

  add(entry) {
    this.entries.push(entry);
    this.emit("entry");
  }

  /** The first entry that matches, from the index `since` on. */
  async find(matches, since) {
    for (let at = since; ; at++) {
      if (at === this.entries.length) await new Promise((resolve) => this.once("entry", resolve));
      if (matches(this.entries[at])) return this.entries[at];
    }
  }
}

/** Two built commands, of two workers each, on one folder. */
export async function onTwoHosts() {
  const [home, log] = [makeFolder(), new Log()];
  const users = ["ada", "bob"].map((name) => ({ name, password: "secret", home, permissions: "elradfmw" }));
  async function startHost() {
    const host = await startConfigured(`workers: 2\nusers: ${JSON.stringify(users)}`);
    createInterface({ input: host.child.stdout }).on("line", (line) => {
      const entry = JSON.parse(line);
      log.add({ ...entry, isError: entry.level >= 50 && entry.cause !== "SIGKILL" });
    });
    return host;
  }
  const hosts = await Promise.all([startHost(), startHost()]);
  const slow = new Set();
  return {
    log,
    port: (host) => hosts[host].port,
    read(root) {
      const files = readdirSync(join(home, root)).flatMap((folder) =>
        readdirSync(join(home, root, folder)).map((name) => `${folder}/${name}`),
      );
      const visible = files.filter((path) => !path.includes(".hawser-"));
      return new Map(visible.map((path) => [path, readFileSync(join(home, root, path), "latin1")]));
    },
    async kill(host, pid) {
      const since = log.entries.length;
      process.kill(pid, "SIGKILL");
      const { wait } = await log.find(({ worker }) => worker === pid, since);
      await log.find(({ msg }) => msg === "A new worker is listening", since);
      if (wait >= LONGEST_BACK_OFF) slow.add(host);
    },
    async clear(root) {
      for (const host of slow) {
        hosts[host].child.kill("SIGTERM");
        await hosts[host].ended;
        hosts[host] = await startHost();
      }
      slow.clear();
      rmSync(join(home, root), { recursive: true, force: true, maxRetries: 5 });
    },
  };
}

/** One server in this process, which has no worker to kill. */
export async function inMemory() {
  const log = new Log();
  const record = (level) => (fields, msg) => log.add({ ...fields, msg, isError: level === "error" });
  const logger = { debug() {}, info: record("info"), warn: record("warn"), error: record("error") };
  let storage = memoryStorage();
  const { port } = await startServer({ storage: () => storage, logger });
  async function* namesIn(path) {
    for await (const entries of storage.list(path)) yield* entries.map(({ name }) => name);
  }
  async function contentOf(path) {
    const [download, chunks] = [await storage.read(path), []];
    for await (const chunk of download.chunks) chunks.push(chunk);
    await download.close?.();
    return Buffer.concat(chunks).toString("latin1");
  }
  return {
    log,
    port: () => port,
    async read(root) {
      const files = new Map();
      for await (const folder of namesIn(`/${root}`)) {
        for await (const name of namesIn(`/${root}/${folder}`)) {
          files.set(`${folder}/${name}`, await contentOf(`/${root}/${folder}/${name}`));
        }
      }
      return files;
    },
    clear() {
      storage = memoryStorage();
    },
  };
}
