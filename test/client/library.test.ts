import { randomBytes } from "node:crypto";
import { readdirSync, readFileSync, rmSync, statSync, symlinkSync, utimesSync, writeFileSync } from "node:fs";
import { connect as connectTcp } from "node:net";
import { join } from "node:path";
import { PassThrough, Readable } from "node:stream";
import { connect } from "@hawser/client";
import { describe, expect, test } from "vitest";
import { checksum, MIB } from "../support/bytes.js";
import { certificate } from "../support/certificate.js";
import { collect, failureOf, openClient } from "../support/client.js";
import { checksums, makeFolder } from "../support/folders.js";
import { listenFor } from "../support/scripted-server.js";
import { startServer } from "../support/server.js";

const CONTENT = randomBytes(6 * MIB);
const RETRY = { retry: { delay: 20 } };

async function start(serverOptions, options) {
  const server = await startServer(serverOptions);
  const url = `ftp://ada:secret@127.0.0.1:${server.port}`;
  return { ...server, url, ftp: await openClient(url, options) };
}

/** A SOCKS5 proxy that reaches only loopback, and whose connections a test can cut. */
async function startProxy() {
  const [hosts, sockets] = [[], []];
  const port = await listenFor((near) => {
    near.once("data", () => {
      near.write(Buffer.of(5, 0));
      near.once("data", (request) => {
        hosts.push(request[3] === 3 ? request.toString("latin1", 5, request.length - 2) : "an address");
        const far = connectTcp(request.readUInt16BE(request.length - 2), "127.0.0.1").on("error", () => near.destroy());
        near.on("close", () => far.destroy()).write(Buffer.of(5, 0, 0, 1, 0, 0, 0, 0, 0, 0));
        sockets.push(far, near);
        near.pipe(far).pipe(near);
      });
    });
  });
  const cut = () =>
    sockets.splice(0).forEach((socket) => socket.destroyed || socket.writableEnded || socket.resetAndDestroy());
  return { proxy: `socks5://127.0.0.1:${port}`, hosts, cut };
}

/** Transfer options that act once, part of the way through. */
function midway(act) {
  let done = false;
  const onProgress = ({ bytes }) => {
    if (done || bytes < MIB) return;
    done = true;
    act();
  };
  return { rate: 20 * MIB, onProgress };
}

describe("connecting", () => {
  test("certificates are verified by default, with implicit TLS too", async () => {
    const { port } = await startServer({ listen: { implicitTls: true } });
    await expect(connect(`ftps://127.0.0.1:${port}`)).rejects.toThrow(/self.signed/);
    await expect(openClient(`ftps://127.0.0.1:${port}`, { tls: { servername: "other" } })).rejects.toThrow(
      /not in the cert/,
    );
    expect(await (await openClient(`ftps://127.0.0.1:${port}`)).names()).toEqual([]);
  });

  test.each([false, true])("IPv6, active: %s", async (active) => {
    const { port } = await startServer({ files: { f: "x" }, listen: { host: "::1" } });
    expect(String(await (await openClient(`ftp://[::1]:${port}`, { active })).read("f"))).toBe("x");
  });

  test("a source address, an encoding and .netrc", async () => {
    const { port, eventsOf } = await startServer({ files: { é: "x" }, encoding: "latin1" });
    const text =
      'macdef init\nmachine 127.0.0.1 login no\n\n# comment\ndefault login no\nmachine 127.0.0.1 login bob password "se\\cret"';
    const netrc = join(makeFolder({ netrc: text }), "netrc");
    const ftp = await openClient({ host: "127.0.0.1", port, netrc, localAddress: "127.0.0.2", encoding: "latin1" });
    expect(await ftp.names()).toEqual(["é"]);
    await expect(ftp.size("я")).rejects.toThrow("encoding cannot carry");
    expect(eventsOf("login")).toMatchObject([{ user: "bob", address: "127.0.0.2" }]);
  });

  test("a proxy resolves the name, and carries TLS and data", async () => {
    const [{ port }, { proxy, hosts }] = [await startServer({ files: { f: CONTENT } }), await startProxy()];
    const ftp = await openClient(`ftpes://localhost:${port}`, { proxy });
    expect(checksum(await ftp.read("f"))).toBe(checksum(CONTENT));
    expect(hosts).toEqual(["localhost", "localhost"]);
  });

  test("after CCC a server that requires TLS takes no new login", async () => {
    const tls = { ...certificate, requireControl: true, allowClearControl: true };
    const { ftp } = await start({ tls }, { secure: "explicit" });
    await ftp.clearControl();
    expect((await ftp.command("STAT")).text).toContain("Control connection: clear; data connections: TLS");
    await expect(ftp.command("USER bob")).rejects.toThrow("550");
  });

  test("the server refuses CCC by default", async () => {
    await expect((await start({}, { secure: "explicit" })).ftp.clearControl()).rejects.toThrow("534");
  });
});

describe("transfers", () => {
  test("any command gets a data connection, with its size", async () => {
    const { ftp, home } = await start({ files: { f: "12345" } });
    const stream = await ftp.receive("RETR f");
    expect([stream.size, (await collect(stream)).join("")]).toEqual([5, "12345"]);
    await expect(ftp.receive("RETR missing")).rejects.toThrow("550");
    await ftp.send("STOU", Buffer.from("x"));
    await ftp.chmod("f", 0o600);
    expect([readdirSync(home).length, statSync(join(home, "f")).mode & 0o777]).toEqual([2, 0o600]);
  });

  test("progress counts up to the total, and a rate holds a transfer back", async () => {
    const { ftp } = await start({ files: { f: Buffer.alloc(1000) } });
    const seen = [];
    await ftp.read("f", { rate: 5000, onProgress: (progress) => seen.push(progress) });
    expect(seen).toEqual([250, 500, 750, 1000].map((bytes) => ({ bytes, total: 1000 })));
  });

  test.each([false, "explicit"])("a source that fails is never published (TLS: %s)", async (secure) => {
    const { ftp, eventsOf } = await start({}, { secure });
    async function* failing() {
      yield CONTENT;
      throw new Error("The source broke.");
    }
    await expect(ftp.upload(Readable.from(failing()), "f")).rejects.toThrow("The source broke.");
    expect([await ftp.names(), eventsOf("fileReceived")]).toEqual([[], []]);
  });

  test("a stream that is given up, and a call that is cancelled in the queue, leave the connection usable", async () => {
    const { ftp } = await start({ files: { f: CONTENT } });
    for await (const _ of ftp.createReadStream("f")) break;
    const [open, stop] = [new PassThrough(), new AbortController()];
    const [first, second, third] = [ftp.upload(open, "g"), ftp.read("f", { signal: stop.signal }), ftp.size("g")];
    stop.abort();
    await expect(second).rejects.toThrow("aborted");
    open.end("abc");
    expect([(await first).bytes, await third]).toEqual([3, 3]);
    ftp.createReadStream("f");
    await ftp.close();
    await expect(ftp.pwd()).rejects.toThrow("closed");
  });

  test("a download continues a local file at an offset", async () => {
    const [{ ftp }, local] = [await start({ files: { f: "abcdef" } }), join(makeFolder({ f: "abcX" }), "f")];
    await ftp.download("f", local, { offset: 3 });
    expect(readFileSync(local, "utf8")).toBe("abcdef");
    await expect(ftp.download("f", local, { offset: 7 })).rejects.toThrow("holds only 6 bytes");
  });
});

describe("reconnecting", () => {
  async function startCuttable(files, serverOptions) {
    const { proxy, cut } = await startProxy();
    const started = await start({ files, ...serverOptions }, { proxy, ...RETRY });
    const restarts = () => started.log.filter(({ line }) => line?.startsWith("REST")).length;
    return { ...started, cut, restarts };
  }
  const BIG = Buffer.concat(Array(5).fill(CONTENT));

  test("a download resumes, in the directory that it was in", async () => {
    const { ftp, cut, restarts } = await startCuttable({ "d/f": BIG });
    await ftp.cd("d");
    expect(checksum(await ftp.read("f", { ...midway(cut), rate: 100 * MIB }))).toBe(checksum(BIG));
    expect(restarts()).toBe(1);
  });

  test("a file that has changed is fetched again, or fails a stream", async () => {
    const { ftp, cut, home, restarts } = await startCuttable({ f: BIG, g: BIG });
    const replace = (name) => () => {
      cut();
      writeFileSync(join(home, name), CONTENT.subarray(1));
    };
    expect(checksum(await ftp.read("f", midway(replace("f"))))).toBe(checksum(CONTENT.subarray(1)));
    await expect(collect(ftp.createReadStream("g", midway(replace("g"))))).rejects.toThrow("may have changed");
    expect(restarts()).toBe(0);
  });

  test.each([
    ["a new name resumes", {}, 1],
    ["an old file resumes, since our server keeps the two apart", { f: "old" }, 1],
  ])("an upload to %s", async (_, files, expected) => {
    let ended;
    // The new login waits until the server has kept the part.
    const hooks = { beforeCommand: async ({ verb }) => void (verb === "PASS" && (await ended)) };
    const { ftp, cut, home, restarts, nextEvent, server } = await startCuttable(files, { hooks });
    function onProgress() {
      if (ended || !server.connections()[0]?.transfer?.bytes) return;
      ended = nextEvent("incompleteFileReceived");
      cut();
    }
    await ftp.upload(CONTENT, "f", { rate: 4 * MIB, onProgress });
    expect([checksum(readFileSync(join(home, "f"))), restarts()]).toEqual([checksum(CONTENT), expected]);
  });

  test("an upload starts again if somebody else has written its name in between", async () => {
    let ended;
    const hooks = { beforeCommand: async ({ verb }) => void (verb === "PASS" && (await ended)) };
    const { ftp, cut, home, nextEvent, server } = await startCuttable({}, { hooks });
    function onProgress() {
      if (ended || !server.connections()[0]?.transfer?.bytes) return;
      ended = nextEvent("incompleteFileReceived").then(() => {
        for (const part of readdirSync(home)) rmSync(join(home, part));
        writeFileSync(join(home, "f"), "theirs");
      });
      cut();
    }
    await ftp.upload(CONTENT, "f", { rate: 4 * MIB, onProgress });
    expect(checksum(readFileSync(join(home, "f")))).toBe(checksum(CONTENT));
  });

  test("an append is never repeated", async () => {
    const { ftp, cut } = await startCuttable({ f: "" });
    await expect(ftp.append(CONTENT, "f", midway(cut))).rejects.toThrow(/connection/);
    expect(await ftp.size("f")).toBeLessThan(CONTENT.length);
  });

  test.each([false, true])("a later download continues a part unless the file has changed: %s", async (changed) => {
    const [{ ftp, home, log }, local] = [await start({ files: { f: CONTENT } }), makeFolder()];
    const stop = new AbortController();
    await failureOf(
      ftp.download("f", join(local, "f"), { resume: true, signal: stop.signal, ...midway(() => stop.abort()) }),
    );
    if (changed) utimesSync(join(home, "f"), 1, 1);
    await ftp.download("f", join(local, "f"), { resume: true });
    expect(checksums(local)).toEqual({ f: checksum(CONTENT) });
    expect(log.some(({ line }) => line?.startsWith("REST"))).toBe(!changed);
  });
});

describe("mirroring", () => {
  test("it deletes only when asked, and a dry run changes nothing", async () => {
    const [{ ftp, home }, local] = [await start({ files: { "d/f": "1" } }), makeFolder({ "old/x": "", keep: "" })];
    const actions = [];
    await ftp.downloadDirectory("/", local, {
      delete: true,
      dryRun: true,
      onAction: ({ action, path }) => actions.push(`${action} ${path}`),
    });
    expect(actions.sort()).toEqual(["copy d/f", "delete keep", "delete old", "delete old/x", "mkdir d"]);
    expect(readdirSync(local)).toEqual(["keep", "old"]);
    await ftp.downloadDirectory("/", local);
    expect(readdirSync(local)).toEqual(["d", "keep", "old"]);
    await ftp.uploadDirectory(join(local, "old"), "/", { delete: true });
    expect(readdirSync(home)).toEqual(["x"]);
  });

  test("it makes do with the connections that it gets, and goes on after a failure", async () => {
    const { ftp, home } = await start({ files: { a: "1", b: "2", "c/d": "3" }, limits: { connections: 1 } });
    symlinkSync(".", join(home, "c/loop"));
    const local = makeFolder({ "a/": "" });
    expect(await failureOf(ftp.downloadDirectory("", local))).toMatchObject({
      failures: [{ path: "a" }],
      result: { copied: 2 },
    });
    await expect(ftp.downloadDirectory("missing", local, { delete: true })).rejects.toThrow("550");
    expect(Object.keys(checksums(local)).sort()).toEqual(["b", "c/d"]);
  });

  test("a recursive removal does not follow a link", async () => {
    const { ftp, home } = await start({ files: { "d/": "", "precious/f": "1" } });
    symlinkSync("../precious", join(home, "d/link"));
    await ftp.remove("d", { recursive: true });
    expect(readdirSync(home, { recursive: true })).toEqual(["precious", "precious/f"]);
  });
});
