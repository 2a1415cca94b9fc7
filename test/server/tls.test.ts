import { constants, randomBytes } from "node:crypto";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { Duplex } from "node:stream";
import { describe, expect, test } from "vitest";
import { certificate } from "../support/certificate.js";
import { readAll } from "../support/raw-client.js";
import { startServer, startSession } from "../support/server.js";
import { closed, eventually } from "../support/waiting.js";

const files = { f: "content" };
const VERSIONS = [
  ["TLS 1.3", {}],
  ["TLS 1.2", { maxVersion: "TLSv1.2" }],
  ["TLS 1.2 without tickets", { maxVersion: "TLSv1.2", secureOptions: constants.SSL_OP_NO_TICKET }],
];

/** Puts a stream of our own below TLS, so that a test sees the server's records. */
function tapped(raw) {
  const tap = new Duplex({ read() {}, write: (chunk, _encoding, done) => void raw.write(chunk, done) });
  tap.received = [];
  raw.on("data", (chunk) => tap.push(chunk) + tap.received.push(chunk)).on("end", () => tap.push(null));
  return tap;
}

test("the commands keep their order", async () => {
  const ftp = await (await startServer()).connect();
  for (const [command, code] of [
    ["PBSZ 0", 503],
    ["PROT P", 503],
    ["AUTH KERBEROS", 504],
    ["AUTH TLS", 234],
  ])
    await ftp.expect(command, code);
  await ftp.startTls();
  for (const [command, code] of [
    ["AUTH TLS", 503],
    ["PBSZ 4294967296", 501],
    ["PBSZ 9", 200],
    ["PROT S", 536],
    ["PROT E", 536],
    ["PROT X", 504],
  ]) {
    await ftp.expect(command, code);
  }
});

test("a server without TLS neither offers nor starts it", async () => {
  const ftp = await (await startServer({ tls: undefined })).connect();
  expect(await ftp.expect("FEAT", 211)).not.toContain("AUTH");
  await ftp.expect("AUTH TLS", 500);
});

test("implicit TLS protects data from the start, with key and certificate in one text", async () => {
  const tls = { cert: certificate.key + "\n" + certificate.cert };
  const { ftp } = await startSession({ files, tls, listen: { implicitTls: true }, client: { implicit: true } });
  expect(await ftp.text("RETR f")).toBe("content");
});

test("TLS 1.1 is refused", async () => {
  const tlsOptions = { minVersion: "TLSv1", maxVersion: "TLSv1.1", ciphers: "DEFAULT@SECLEVEL=0" };
  const { connect, log } = await startServer();
  await expect((await connect({ tlsOptions })).secure()).rejects.toThrow(/protocol version|disconnected|ECONNRESET/);
  await eventually(() =>
    expect(log).toContainEqual(expect.objectContaining({ reason: expect.stringContaining("unsupported protocol") })),
  );
});

test("each channel can be required", async () => {
  const { connect } = await startServer({ files, tls: { ...certificate, requireControl: true, requireData: true } });
  const ftp = await connect();
  await ftp.expect("FEAT", 211);
  await ftp.expect("USER ada", 550);
  await ftp.secure();
  await ftp.logIn();
  await ftp.prepare();
  await ftp.expect("PROT C", 200);
  for (const command of ["RETR f", "PASV"]) await ftp.expect(command, 550);
  await ftp.expect("PROT P", 200);
  expect(await ftp.text("RETR f")).toBe("content");
});

test("clear text behind AUTH TLS is never run, and a login does not carry over", async () => {
  const { ftp, home } = await startSession();
  ftp.socket.write("AUTH TLS\r\nUSER ada\r\nPASS secret\r\nMKD injected\r\nMKD half");
  await ftp.expectNext(234);
  await ftp.startTls();
  await ftp.expect("PWD", 530);
  expect(readdirSync(home)).toEqual([]);
});

test("a handshake that never comes meets a deadline, on either channel", async () => {
  const { ftp, connect } = await startSession({ files, client: { tls: true }, limits: { handshakeTimeout: 500 } });
  const silent = await connect();
  await silent.expect("AUTH TLS", 234);
  await ftp.prepare();
  ftp.send("RETR f");
  await ftp.expectNext(150);
  expect(await ftp.expectNext(522)).toContain("timed out");
  await silent.expectNext(0);
});

test("a data connection's failed handshake names its cause", async () => {
  const { ftp } = await startSession({ files, client: { tls: true }, tls: { ...certificate, minVersion: "TLSv1.3" } });
  const { connected } = await ftp.prepare();
  await ftp.expect("RETR f", 150);
  await ftp.protectData(connected, { maxVersion: "TLSv1.2", session: undefined }).catch(() => {});
  expect(await ftp.expectNext(522)).toBe("522 The TLS handshake on the data connection failed: unsupported protocol.");
});

describe.each(VERSIONS)("%s", (_, tlsOptions) => {
  const client = { tls: true, tlsOptions };

  test("data connections resume the session, or need not", async () => {
    const { ftp } = await startSession({ files, client });
    for (const resumes of [true, true, false]) {
      if (!resumes) ftp.session = undefined;
      const data = await ftp.begin("RETR f");
      expect(data.isSessionReused()).toBe(resumes);
      expect(String(await readAll(data))).toBe("content");
      await ftp.expectNext(226);
    }
  });

  test("required reuse accepts only the session of that control connection", async () => {
    const { ftp, logIn } = await startSession({ files, client, tls: { ...certificate, requireSessionReuse: true } });
    await ftp.upload("STOR g", "up");
    expect(await ftp.text("RETR g")).toBe("up");
    for (const session of [undefined, (await logIn()).session]) {
      const { connected } = await ftp.prepare();
      await ftp.expect("RETR f", 150);
      await ftp.protectData(connected, { session }).catch(() => {});
      expect(await ftp.expectNext(522)).toContain("resume");
    }
  });

  test("the handshake may be finished before the transfer command", async () => {
    const { ftp } = await startSession({ client });
    const upload = await ftp.protectData((await ftp.prepare()).connected);
    await ftp.expect("STOR f", 150);
    await closed(upload.end("early").resume());
    await ftp.expectNext(226);
    const download = await ftp.protectData((await ftp.prepare()).connected);
    await ftp.expect("RETR f", 150);
    expect(String(await readAll(download))).toBe("early");
  });

  test("a damaged record fails the upload", async () => {
    const { ftp } = await startSession({ client });
    const { connected: raw } = await ftp.prepare();
    await ftp.expect("STOR f", 150);
    (await ftp.protectData(tapped(raw))).write("start");
    await eventually(async () => expect(await ftp.expect("STAT", 211)).toContain("5 bytes"));
    raw.end(Buffer.concat([Buffer.of(0x17, 3, 3, 0, 64), randomBytes(64)]));
    await ftp.expectNext(426);
  });
});

test("a download ends with close_notify", async () => {
  const { ftp } = await startSession({ files, client: { tls: true, tlsOptions: { maxVersion: "TLSv1.2" } } });
  const { connected: raw } = await ftp.prepare();
  await ftp.expect("RETR f", 150);
  const tap = tapped(raw);
  await readAll(await ftp.protectData(tap));
  // Under TLS 1.2 a record's type can be read: 21 is an alert, here of 26 bytes with AES-GCM.
  expect([...Buffer.concat(tap.received).subarray(-31, -26)]).toEqual([21, 3, 3, 0, 26]);
});

test("nothing is sent to a TLS 1.3 uploader that it could leave unread", async () => {
  const { ftp } = await startSession({ client: { tls: true } });
  for (const session of [ftp.session, undefined]) {
    const { connected: raw } = await ftp.prepare();
    await ftp.expect("STOR f", 150);
    const data = await ftp.protectData(tapped(raw), { session });
    const afterHandshake = raw.bytesRead;
    data.write("start");
    await eventually(async () => expect(await ftp.expect("STAT", 211)).toContain("5 bytes"));
    await ftp.expect("NOOP", 200);
    expect(raw.bytesRead).toBe(afterHandshake);
    await once(data.end().resume(), "end");
    await ftp.expectNext(226);
  }
});

test.each([
  ["SSL", true],
  ["TLS-P", true],
  ["TLS", false],
])("after AUTH %s and no PROT, data is protected: %s", async (mechanism, protect) => {
  const { connect } = await startServer();
  const ftp = await connect();
  await ftp.expect(`AUTH ${mechanism}`, 234);
  await ftp.startTls();
  await ftp.logIn();
  ftp.protect = protect;
  await ftp.upload("STOR f", "content");
  await ftp.expect("PBSZ 0", 200);
  expect(await ftp.text("RETR f")).toBe("content");
  await ftp.expect("PROT C", 200);
  ftp.protect = false;
  expect(await ftp.text("RETR f")).toBe("content");
});
