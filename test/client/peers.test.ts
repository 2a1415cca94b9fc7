import { randomBytes } from "node:crypto";
import { readdirSync, readFileSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { PermanentError } from "@hawser/client";
import { describe, expect, test } from "vitest";
import { checksum, MIB } from "../support/bytes.js";
import { certificate } from "../support/certificate.js";
import { collect, failureOf, openClient } from "../support/client.js";
import { checksums, makeFolder } from "../support/folders.js";
import { startPeer } from "../support/peers.js";
import { startServer } from "../support/server.js";

const LARGE = randomBytes(9 * MIB + 1);
const CHANNELS = {
  clear: {},
  active: { active: true },
  "TLS 1.3": { secure: "explicit" },
  "TLS 1.2, active": { secure: "explicit", active: true, tls: { maxVersion: "TLSv1.2" } },
};

async function serverNamed(context, name) {
  if (name !== "hawser") return startPeer(context, name);
  const tls = { ...certificate, requireSessionReuse: true, allowClearControl: true };
  const { port, home } = await startServer({ files: { "up/": "" }, tls });
  return { url: `ftp://127.0.0.1:${port}/up`, home: join(home, "up") };
}

describe.each(["hawser", "vsftpd", "proftpd", "pure-ftpd", "pyftpdlib"])("%s", (name) => {
  async function start(context, options) {
    const { url, home } = await serverNamed(context, name);
    return { home, ftp: await openClient(url, options) };
  }

  test.for(Object.keys(CHANNELS))("transfers, resumes and aborts: %s", async (channel, context) => {
    // pyftpdlib 1.5.7 now and then closes an active TLS connection that it has only just made.
    const options = { ...CHANNELS[channel], retry: name === "pyftpdlib" && channel === "TLS 1.2, active" };
    const { ftp, home } = await start(context, options);
    const other = await start(context, options);
    const local = makeFolder({ large: LARGE });
    await ftp.upload(join(local, "large"), "large");
    expect((await ftp.download("large", join(local, "back"))).bytes).toBe(LARGE.length);
    await pipeline(ftp.createReadStream("large"), other.ftp.createWriteStream("copy"));
    const copies = [join(home, "large"), join(other.home, "copy"), join(local, "back")];
    expect(copies.map((path) => checksum(readFileSync(path)))).toEqual(Array(3).fill(checksum(LARGE)));

    for (let size = 0; size < 12; size++) {
      await ftp.upload(LARGE.subarray(0, size), "small");
      expect(await ftp.read("small")).toEqual(LARGE.subarray(0, size));
    }
    await ftp.upload(Buffer.from("abcXX"), "parts");
    await ftp.upload(Buffer.from("abcde"), "parts", { offset: 3 });
    await ftp.append(Readable.from(["f", "g"]), "parts");
    expect(String(await ftp.read("parts", { offset: 2 }))).toBe("cdefg");
    await ftp.upload(Buffer.from("a\nb\n"), "text", { ascii: true });
    expect([readFileSync(join(home, "text")), await ftp.read("text", { ascii: true })].map(String)).toEqual([
      "a\nb\n",
      "a\nb\n",
    ]);

    for (const run of [
      (options) => ftp.download("large", join(local, "no"), options),
      (options) => ftp.upload(LARGE, "no", options),
    ]) {
      const stop = new AbortController();
      const error = await failureOf(run({ signal: stop.signal, rate: MIB, onProgress: () => stop.abort() }));
      expect([error.name, await ftp.size("parts")]).toEqual(["AbortError", 7]);
    }
    expect(await failureOf(ftp.read("missing"))).toMatchObject({ command: "RETR missing", reply: { code: 550 } });
    expect(String(await ftp.read("parts"))).toBe("abcdefg");
    expect(readdirSync(local)).toEqual(["back", "large"]);
    await ftp.close();
  });

  test("files and directories", async (context) => {
    const { ftp, home } = await start(context);
    const odd = '-a [1] "é"';
    await ftp.mkdir(`x/${odd}/z`, { recursive: true });
    await ftp.mkdir("x", { recursive: true });
    await Promise.all([ftp.upload(Buffer.from("12"), "x/f"), ftp.rename("x/f", `x/${odd}/.g h`), ftp.cd("x")]);
    expect(await ftp.pwd()).toBe("/up/x");
    const found = [];
    for await (const { path, type } of ftp.list("", { recursive: true })) {
      found.push([path, type === "file" ? await ftp.size(path) : type]);
    }
    expect(Object.fromEntries(found)).toEqual({ [odd]: "directory", [`${odd}/.g h`]: 2, [`${odd}/z`]: "directory" });
    await ftp.cd("..");
    await ftp.upload(Buffer.from("123"), "f");
    const time = new Date("2001-02-03T04:05:06Z");
    await ftp.setModified("f", time);
    expect([await ftp.modified("f"), statSync(join(home, "f")).mtime]).toEqual([time, time]);
    expect(await ftp.stat("f")).toMatchObject({ name: "f", type: "file", size: 3 });
    expect(await Promise.all(["f", "x", "/", "no", "no/f"].map((path) => ftp.exists(path)))).toEqual([
      true,
      true,
      true,
      false,
      false,
    ]);
    expect((await ftp.names()).sort()).toEqual(["f", "x"]);
    expect(await ftp.lines()).toContainEqual(expect.stringMatching(/^d.* x$/));
    expect(await failureOf(collect(ftp.list("no")))).toBeInstanceOf(PermanentError);
    await ftp.remove("x", { recursive: true });
    await ftp.remove("f");
    expect(readdirSync(home)).toEqual([]);
  });

  test("mirrors up and down, and skips what is unchanged", async (context) => {
    const { ftp, home } = await start(context);
    const files = Object.fromEntries(
      Array.from({ length: 24 }, (_, at) => [`d${at % 3}/e/f ${at}`, randomBytes(at * 999)]),
    );
    const [local, back] = [makeFolder(files), join(makeFolder(), "new")];
    utimesSync(join(local, "d1/e/f 1"), 1e9, 1e9);
    expect(await ftp.uploadDirectory(local, "m")).toMatchObject({ copied: 24 });
    expect(await ftp.downloadDirectory("m", back)).toMatchObject({ copied: 24 });
    expect([checksums(join(home, "m")), checksums(back)]).toEqual([checksums(local), checksums(local)]);
    expect(statSync(join(back, "d1/e/f 1")).mtimeMs).toBe(1e12);
    writeFileSync(join(local, "d1/e/f 1"), randomBytes(999));
    expect(await ftp.uploadDirectory(local, "m")).toMatchObject({ copied: 1, unchanged: 23 });
    expect(await ftp.downloadDirectory("m", back)).toMatchObject({ copied: 1, unchanged: 23 });
    await ftp.close();
  });

  test.for(["TLSv1.2", "TLSv1.3"])("PROT C, PROT P and CCC under %s", async (maxVersion, context) => {
    const { ftp } = await start(context, { secure: "explicit", tls: { maxVersion } });
    await ftp.protectData(false);
    await ftp.upload(Buffer.from("x"), "f");
    await ftp.protectData(true);
    const hasCcc = ["hawser", "proftpd", "pure-ftpd"].includes(name);
    expect(await ftp.clearControl().catch((error) => error.name)).toBe(hasCcc ? undefined : "PermanentError");
    expect(String(await ftp.read("f"))).toBe("x");
    await ftp.close();
  });
});
