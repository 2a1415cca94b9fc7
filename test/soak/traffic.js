// One user's mixed traffic, with a record of what each of that user's files must hold.
import { createHash, randomBytes, randomInt } from "node:crypto";
import { mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { Connection, Stalled } from "./connection.js";

const KIB = 1024;
const NOISE = randomBytes(16 * KIB * KIB);
// On both sides of the sizes at which the server changes its way of moving bytes.
const SIZES = [1, KIB, KIB, 4 * KIB, 32 * KIB, 64 * KIB, 128 * KIB, 512 * KIB, 4 * KIB * KIB];
const KEPT_FILES = 12;
const STEPS_PER_SESSION = 25;
const PAUSE = 60;

const pick = (choices) => choices[randomInt(choices.length)];
const checksum = (bytes) => `${bytes.length}:${createHash("sha1").update(bytes).digest("hex")}`;

function content(least = 0) {
  const [start, size] = [randomInt(NOISE.length / 2), pick(SIZES)];
  return NOISE.subarray(start, start + least + randomInt(2 * size));
}

/** Wrong or missing bytes, which nothing excuses. */
class Loss extends Error {}

export class User {
  /** Name → the checksums that it may have. There are two after an upload whose reply was cut off. */
  #files = new Map();
  #named = 0;
  #server;
  #folder;
  #name;

  constructor(server, name) {
    [this.#server, this.#name, this.#folder] = [server, name, join(server.home, name)];
    mkdirSync(this.#folder);
  }

  async run(signal) {
    while (!signal.aborted) await this.#session(signal);
    try {
      for (const name of this.#files.keys()) this.#verify(name);
    } catch (error) {
      this.#server.fail(error.message);
    }
  }

  async #session(signal) {
    const { port, ca, tally, fail } = this.#server;
    const [since, tls, active] = [Date.now(), pick([false, true]), pick([false, false, true])];
    const ftp = new Connection({ port, ca: tls && ca, active });
    let step = "login";
    try {
      await this.#enter(ftp);
      for (let count = 0; count < STEPS_PER_SESSION && !signal.aborted; count++) {
        step = this.#files.size === 0 ? "upload" : pick(Object.keys(this.#steps));
        await this.#steps[step](ftp);
        await this.#trim(ftp);
        tally.steps++;
        await delay(PAUSE);
      }
      step = "leave";
      await (randomInt(2) ? ftp.expect("QUIT", 221) : this.#vanish(ftp));
    } catch (error) {
      const excused = this.#server.killedSince(since) && !(error instanceof Loss || error instanceof Stalled);
      if (excused) tally.cutByKills++;
      else fail(`${step} (${tls ? "TLS" : "clear"}, ${active ? "active" : "passive"}): ${error.message}`);
      await delay(PAUSE);
    } finally {
      ftp.destroy();
    }
  }

  #steps = {
    upload: (ftp) => this.#store(ftp, this.#newName(), content()),
    replace: (ftp) => this.#store(ftp, this.#oldName(), content()),
    download: async (ftp) => {
      const name = this.#oldName();
      const bytes = this.#verify(name);
      const offset = pick([0, randomInt(bytes.length + 1)]);
      if (!bytes.subarray(offset).equals(await ftp.download(`RETR ${name}`, offset)))
        throw new Loss(`The download of ${name} differs.`);
    },
    list: async (ftp) => {
      const lines = String(await ftp.download(pick(["LIST", "MLSD", "NLST"]))).split("\r\n");
      const names = new Set(lines.map((line) => line.split(" ").at(-1)));
      for (const name of this.#files.keys()) if (!names.has(name)) throw new Loss(`${name} is not listed.`);
    },
    rename: async (ftp) => {
      const [from, to] = [this.#oldName(), this.#newName()];
      const sums = this.#files.get(from);
      await ftp.expect(`RNFR ${from}`, 350);
      try {
        await ftp.expect(`RNTO ${to}`, 250);
      } catch (error) {
        // A killed worker may have renamed it without saying so.
        if (this.#read(to)) this.#files.set(to, sums).delete(from);
        throw error;
      }
      this.#files.set(to, sums).delete(from);
      this.#verify(to);
    },
    resume: async (ftp) => {
      const [name, bytes] = [this.#anyName(), content(2)];
      await this.#interrupt(ftp, name, bytes);
      await this.#resume(ftp, name, bytes);
    },
    // The server is not told of the drop, so the first transfer still runs when the resume comes.
    dropLink: async (ftp) => {
      const [name, bytes, link] = [this.#anyName(), content(2), new Connection(ftp.options)];
      try {
        await this.#enter(link);
        const sockets = await this.#sendStart(link, name, bytes, pick([bytes.length >> 1, bytes.length]));
        await this.#resume(ftp, name, bytes);
        await this.#wake(link, name, sockets);
        this.#server.tally.droppedLinks++;
      } finally {
        link.destroy();
      }
    },
    failToReplace: async (ftp) => {
      const name = this.#oldName();
      await this.#interrupt(ftp, name, content(2));
      this.#verify(name);
    },
    dropDownload: async (ftp) => {
      const { raw, data } = await ftp.begin(`RETR ${this.#oldName()}`);
      // An empty file has no first byte, and its connection may have closed already.
      if (!data.destroyed)
        await ftp.wait(new Promise((resolve) => data.once("readable", resolve).once("close", resolve)));
      raw.resetAndDestroy();
      await ftp.expect(undefined, 226, 426);
    },
  };

  async #enter(ftp) {
    await ftp.logIn("soak", "soak");
    await ftp.expect(`CWD ${this.#name}`, 250);
  }

  /** `send` resolves once its client takes the upload for a success. */
  async #store(ftp, name, bytes, send = () => ftp.upload(`STOR ${name}`, bytes)) {
    const { tally } = this.#server;
    const replaces = this.#files.has(name);
    if (replaces) this.#verify(name);
    this.#files.get(name)?.push(checksum(bytes));
    await send();
    this.#files.set(name, [checksum(bytes)]);
    this.#verify(name);
    tally.uploads++;
    tally.bytes += bytes.length;
    if (replaces) tally.replacements++;
  }

  async #resume(ftp, name, bytes) {
    const [code, answer] = (await ftp.expect(`SIZE ${name}`, 213, 554)).split(" ");
    // A 554 says that the replacement has stored nothing, and both tools then start over.
    if (code === "554") return this.#store(ftp, name, bytes);
    const size = Number(answer);
    const asLftp = () => ftp.upload(`STOR ${name}`, bytes.subarray(size), size);
    const asCurl = () => size >= bytes.length || ftp.upload(`APPE ${name}`, bytes.subarray(size));
    await this.#store(ftp, name, bytes, pick([asLftp, asCurl]));
    this.#server.tally.resumes++;
  }

  /** Begins an upload, and resolves once the server has counted its first `length` bytes. */
  async #sendStart(ftp, name, bytes, length) {
    const sockets = await ftp.begin(`STOR ${name}`);
    sockets.data.resume().write(bytes.subarray(0, length));
    while (!(await ftp.expect("STAT", 211)).includes(`: ${length} bytes so far`));
    return sockets;
  }

  async #interrupt(ftp, name, bytes) {
    const aborts = pick([false, true]);
    const length = aborts ? bytes.length >> 1 : pick([bytes.length >> 1, bytes.length]);
    const { data, raw } = await this.#sendStart(ftp, name, bytes, length);
    if (aborts) {
      const aborted = ftp.expect("ABOR", 426);
      // While the data connection is open, the server waits half a second for more.
      if (randomInt(8)) data.end();
      await aborted;
      await ftp.expect(undefined, 226);
      data.destroy();
    } else {
      raw.resetAndDestroy();
      await ftp.expect(undefined, 426);
    }
  }

  /** A transfer that was taken over goes on with other bytes, and must change nothing. */
  async #wake(link, name, { data, raw }) {
    if (randomInt(4) || raw.destroyed) data.end(content(1));
    else raw.resetAndDestroy();
    const reply = await link.expect(undefined, 226, 426, 550);
    if (reply.startsWith("226")) throw new Loss(`An upload of ${name} was acknowledged after it was taken over.`);
    this.#verify(name);
  }

  async #vanish(ftp) {
    const { data } = await ftp.begin(`STOR ${this.#oldName()}`);
    await ftp.wait(new Promise((resolve) => data.write(content(1), resolve)));
    await ftp.reset();
  }

  async #trim(ftp) {
    if (this.#files.size <= KEPT_FILES) return;
    const [name] = this.#files.keys();
    this.#verify(name);
    this.#files.delete(name);
    await ftp.expect(`DELE ${name}`, 250);
  }

  #newName = () => `f${++this.#named}`;
  #oldName = () => pick([...this.#files.keys()]);
  #anyName = () => pick([this.#newName, this.#oldName])();

  #read(name) {
    try {
      return readFileSync(join(this.#folder, name));
    } catch {
      return undefined;
    }
  }

  /** Reads the disk itself, so that the server does not vouch for its own work. */
  #verify(name) {
    const bytes = this.#read(name);
    const found = bytes && checksum(bytes);
    if (this.#files.get(name).includes(found)) return bytes;
    const wanted = this.#files.get(name).join(" or ");
    this.#files.delete(name);
    throw new Loss(`${this.#name}/${name} should be ${wanted}, and is ${found ?? "missing"}.`);
  }
}
