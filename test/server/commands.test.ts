import { once } from "node:events";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { certificate } from "../support/certificate.js";
import { freePort } from "../support/ports.js";
import { readAll } from "../support/raw-client.js";
import { startServer, startSession } from "../support/server.js";
import { closed, eventually } from "../support/waiting.js";

const TIME = "20240102030405";

test.each(["CWD", "CWD ", "XCWD"])("a bare %j goes to the root", async (line) => {
  const { ftp } = await startSession({ files: { "d/": "" } });
  await ftp.expect("CWD d", 250);
  await ftp.expect(line, 250);
  expect(await ftp.expect("PWD", 257)).toContain('"/"');
});

describe("setting a time", () => {
  test.each([
    [`MDTM ${TIME} a b`, 213, "2024-01-02T03:04:05.000Z"],
    [`MDTM ${TIME}.500 /a b`, 213, "2024-01-02T03:04:05.500Z"],
    [`SITE UTIME ${TIME} a b`, 200, "2024-01-02T03:04:05.000Z"],
    ["site utime 202401020304 a b", 200, "2024-01-02T03:04:00.000Z"],
    [`SITE UTIME a b 20010101000000 ${TIME} 20020101000000 UTC`, 200, "2024-01-02T03:04:05.000Z"],
  ])("%s", async (line, code, time) => {
    const { ftp, home } = await startSession({ files: { "a b": "" } });
    await ftp.expect(line, code);
    expect(statSync(join(home, "a b")).mtime.toISOString()).toBe(time);
    await ftp.expect(line.replace("a b", "missing"), 550);
    await ftp.expect(line.replace("202401", "202413"), 501);
  });

  test("MDTM only reads where a file has the whole name, or MFMT is removed", async () => {
    for (const [options, code] of [
      [{ files: { f: "", [`${TIME} f`]: "" } }, 213],
      [{ files: { f: "" }, removeCommands: ["MFMT"] }, 550],
    ]) {
      const { ftp } = await startSession(options);
      expect(await ftp.expect(`MDTM ${TIME} f`, code)).not.toContain(TIME);
      expect(await ftp.expect("MDTM f", 213)).not.toContain(TIME);
    }
  });

  test("the permission is that of the file", async () => {
    const overrides = [{ path: "/kept", permissions: "elr", recursive: true }];
    const { ftp } = await startSession({ files: { "kept/f": "" }, user: { overrides } });
    for (const line of [
      `MDTM ${TIME} kept/f`,
      `SITE UTIME ${TIME} kept/f`,
      `SITE UTIME kept/f ${TIME} ${TIME} ${TIME} UTC`,
    ])
      expect(await ftp.expect(line, 550)).toContain("privileges");
  });
});

describe("the byte 0xFF", () => {
  const cp1251 = (text) => text.replace(/[а-я]/g, (letter) => String.fromCharCode(letter.charCodeAt(0) - 0x350));
  const plain = (text) => Buffer.from(cp1251(text), "latin1");
  const twice = (text) => plain(text.replaceAll("я", "яя"));

  test.each([
    ["doubles it", undefined, twice, "моя"],
    ["doubles it", undefined, twice, "яя"],
    ["doubles it", "lftp/4.9.2", twice, "баня"],
    ["does not double it", undefined, plain, "моя"],
    ["does not double it", undefined, plain, "синяя"],
    ["does not double it", undefined, plain, "яяя"],
    ["does not double it", "FileZilla", plain, "яя"],
    ["does not double it", "lftp/4.9.2", plain, "я"],
  ])("a client that %s, called %s, gets its names back (%#)", async (_, client, spell, name) => {
    const { ftp, home } = await startSession({ encoding: "cp1251" });
    if (client) await ftp.expect(`CLNT ${client}`, 200);
    expect((await ftp.ask(spell(`MKD ${name}`))).raw).toContain(spell(`"/${name}"`).toString("latin1"));
    await ftp.upload(spell(`STOR ${name}/${name}.txt`), "x");
    expect(readdirSync(join(home, name))).toEqual([`${name}.txt`]);
    expect(await ftp.text(spell(`RETR ${name}/${name}.txt`))).toBe("x");
    // The data connection is not Telnet.
    expect(await ftp.download("NLST")).toEqual(plain(`${name}\r\n`));
  });

  test("a name that exists as it was sent is not halved", async () => {
    const { logIn, home } = await startServer({ encoding: "cp1251", files: { "яя/f": "two", "я/f": "one" } });
    expect(await (await logIn()).text(plain("RETR яя/f"))).toBe("two");
    await (await logIn()).upload(plain("STOR яя/new"), "x");
    expect(readdirSync(join(home, "яя"))).toEqual(["f", "new"]);
  });

  test("under UTF-8 the byte is halved, and the letter is not", async () => {
    const { ftp, home } = await startSession();
    await ftp.upload(twice("STOR я"), "");
    await ftp.upload("STOR яя", "");
    expect(readdirSync(home, "buffer")).toEqual([Buffer.from("яя"), Buffer.of(0xff)]);
  });
});

describe("active.sourcePort", () => {
  async function start(options) {
    const sourcePort = await freePort();
    return { sourcePort, ...(await startSession({ files: { f: "x" }, active: { sourcePort }, ...options })) };
  }

  test.each([false, true])("transfers at once and in a row share it (TLS: %s)", async (tls) => {
    const { sourcePort, logIn } = await start({ client: { active: true, tls } });
    const clients = await Promise.all(Array.from({ length: 5 }, () => logIn()));
    for (let round = 0; round < 10; round++) {
      const sockets = await Promise.all(clients.map((ftp, at) => ftp.begin(`STOR ${at}`)));
      expect(sockets.map(({ remotePort }) => remotePort)).toEqual(Array(5).fill(sourcePort));
      for (const socket of sockets) socket.end("y").resume();
      await Promise.all(clients.map((ftp) => ftp.expectNext(226)));
      expect(await clients[0].text("RETR 4")).toBe("y");
    }
  });

  test("a client may listen on the same port each time", async () => {
    const { ftp } = await start();
    const { port, listener } = await ftp.listen();
    for (let round = 0; round < 50; round++) {
      await ftp.expect(`EPRT |1|127.0.0.1|${port}|`, 200);
      const accepted = once(listener, "connection");
      await ftp.expect("RETR f", 150);
      const [socket] = await accepted;
      expect(String(await readAll(socket))).toBe("x");
      await closed(socket);
      await ftp.expectNext(226);
    }
  });

  test("a port that is taken gives 425, and the log names the cause", async () => {
    const { ftp, sourcePort, log } = await start({ client: { active: true } });
    await ftp.listen("127.0.0.1", sourcePort);
    await ftp.prepare();
    await ftp.expect("RETR f", 150);
    await ftp.expectNext(425);
    const reason = expect.stringContaining("listens on the port");
    expect(log).toContainEqual(expect.objectContaining({ level: "error", sourcePort, reason }));
  });
});

test("PROT P needs no PBSZ", async () => {
  const ftp = await (await startServer({ files: { f: "x" } })).connect();
  await ftp.expect("AUTH TLS", 234);
  await ftp.startTls();
  await ftp.expect("PROT P", 200);
  ftp.protect = true;
  await ftp.logIn();
  expect(await ftp.text("RETR f")).toBe("x");
});

describe("a protected upload that closes with no handshake", () => {
  const start = (options) => startSession({ files: { full: "x", empty: "" }, client: { tls: true }, ...options });

  async function closeUnused(ftp, command, code, close = (socket) => socket.end()) {
    const { connected } = await ftp.prepare();
    await ftp.expect(command, 150);
    close((await connected).resume());
    await ftp.expectNext(code);
  }

  test.each([false, true])("makes an empty file (active: %s)", async (active) => {
    const { ftp, home } = await start({ client: { tls: true, active } });
    for (const name of ["new", "empty"]) {
      await closeUnused(ftp, `STOR ${name}`, 226);
      expect(readFileSync(join(home, name), "utf8")).toBe("");
    }
  });

  test("may have closed before its command", async () => {
    const { ftp } = await start();
    (await ftp.prepare()).connected.end();
    await ftp.expect("NOOP", 200);
    await ftp.expect("STOR new", 150);
    await ftp.expectNext(226);
  });

  test("never empties a file, or finishes an interrupted upload", async () => {
    const { ftp, home } = await start();
    await closeUnused(ftp, "STOR full", 522);
    const data = await ftp.begin("STOR cut");
    data.write("half");
    await eventually(async () => expect(await ftp.expect("STAT", 211)).toContain("4 bytes"));
    data.raw.resetAndDestroy();
    await ftp.expectNext(426);
    await ftp.expect("REST 4", 350);
    await closeUnused(ftp, "STOR cut", 522);
    await closeUnused(ftp, "APPE cut", 522);
    expect(await ftp.lines("NLST")).toEqual(["empty", "full"]);
    expect(readFileSync(join(home, "full"), "utf8")).toBe("x");
  });

  test("is not mistaken for a reset, clear text, a rejected certificate or silence", async () => {
    const { ftp } = await start({ limits: { handshakeTimeout: 500 } });
    const distrust = (socket) => ftp.protectData(socket, { ca: [], session: undefined }).catch(() => {});
    for (const close of [
      (socket) => socket.resetAndDestroy(),
      (socket) => socket.end("clear text"),
      distrust,
      () => {},
    ]) {
      const { connected } = await ftp.prepare();
      await ftp.expect("STOR new", 150);
      await ftp.expect("NOOP", 200);
      void close(connected);
      await ftp.expectNext(522);
    }
    await ftp.expect("MDTM new", 550);
  });

  test.each([{ requireSessionReuse: true }, { clientCertificates: "required", ca: certificate.cert }])(
    "does not pass for a required proof (%#)",
    async (tls) => {
      const client = { tls: true, tlsOptions: certificate };
      const { ftp } = await start({ tls: { ...certificate, ...tls }, client });
      await closeUnused(ftp, "STOR new", 522);
      await ftp.expect("MDTM new", 550);
    },
  );
});
