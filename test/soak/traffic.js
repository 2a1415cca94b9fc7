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
      await ftp.logIn("soak", "soak");
      await ftp.expect(`CWD ${this.#name}`, 250);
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
      const [name, bytes] = [this.#newName(), content(2)];
      await this.#interrupt(ftp, name, bytes.subarray(0, bytes.length >> 1));
      const [code, size] = (await ftp.expect(`SIZE ${name}`, 213, 550)).split(" ");
      await this.#store(ftp, name, bytes, code === "213" ? Number(size) : 0);
    },
    failToReplace: async (ftp) => {
      const name = this.#oldName();
      await this.#interrupt(ftp, name, content(1));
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

  async #store(ftp, name, bytes, offset = 0) {
    if (this.#files.has(name)) this.#verify(name);
    this.#files.get(name)?.push(checksum(bytes));
    await ftp.upload(`STOR ${name}`, bytes.subarray(offset), offset);
    this.#files.set(name, [checksum(bytes)]);
    this.#verify(name);
    this.#server.tally.uploads++;
    this.#server.tally.bytes += bytes.length;
  }

  async #interrupt(ftp, name, bytes) {
    const { data, raw } = await ftp.begin(`STOR ${name}`);
    await ftp.wait(new Promise((resolve) => data.write(bytes, resolve)));
    // A passive connection that is reset before the server has seen it costs a whole timeout.
    await ftp.expect("NOOP", 200);
    if (randomInt(2)) {
      await ftp.expect("ABOR", 426);
      await ftp.expect(undefined, 226);
      data.destroy();
    } else {
      raw.resetAndDestroy();
      await ftp.expect(undefined, 425, 426, 522);
    }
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
