import { randomBytes } from "node:crypto";
import { readFileSync } from "node:fs";
import { Socket } from "node:net";
import { TLSSocket } from "node:tls";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { checksum, MIB } from "../support/bytes.js";
import { startServer, startSession } from "../support/server.js";
import { eventually } from "../support/waiting.js";

const KEEP_ALIVE_TIMER = "02";

function timersOfConnectionsTo(port) {
  const local = `0100007F:${port.toString(16).toUpperCase().padStart(4, "0")}`;
  const rows = readFileSync("/proc/net/tcp", "utf8").split("\n");
  const established = rows.map((row) => row.trim().split(/\s+/)).filter((row) => row[1] === local && row[3] === "01");
  return established.map((row) => row[5].slice(0, 2));
}

// The short cuts rest on Node's internals, and give way silently where those differ. These tests notice that.
describe.runIf(process.platform === "linux")("on Linux", () => {
  test("a session in clear text makes no stream, and is kept alive", async () => {
    const pushes = vi.spyOn(Socket.prototype, "push");
    onTestFinished(() => void vi.restoreAllMocks());
    const { ftp, port } = await startSession();
    await ftp.upload("STOR f", "content");
    expect(await ftp.text("RETR f")).toBe("content");
    const received = pushes.mock.calls.map(([bytes]) => String(bytes));
    expect(received).toContain("content");
    expect(received.filter((text) => /^(USER|STOR)|^content$/.test(text))).toEqual(["content"]);
    await eventually(() => expect(timersOfConnectionsTo(port)).toEqual([KEEP_ALIVE_TIMER]));
  });

  test("most of a large TLS upload bypasses its stream", async () => {
    const { ftp, home } = await startSession({ client: { tls: true } });
    const pushes = vi.spyOn(TLSSocket.prototype, "push");
    onTestFinished(() => void vi.restoreAllMocks());
    const content = randomBytes(16 * MIB);
    await ftp.upload("STOR f", content);
    expect(checksum(readFileSync(`${home}/f`))).toBe(checksum(content));
    expect(pushes.mock.calls.reduce((sum, [bytes]) => sum + (bytes?.length ?? 0), 0)).toBeLessThan(4 * MIB);
  });
});

test("divert gets a socket, which is served if it is not taken", async () => {
  const seen = [];
  const divert = (socket) => {
    seen.push(socket.remoteAddress);
    if (seen.length === 1) socket.resume().end("220 Somebody else.\r\n");
    return seen.length === 1;
  };
  const { connect, logIn } = await startServer({ listen: { divert } });
  const diverted = await connect();
  expect(diverted.greeting.text).toContain("Somebody else.");
  await (await logIn()).expect("PWD", 257);
  expect(seen).toEqual(["127.0.0.1", "127.0.0.1"]);
});

test("an authenticator's promise may be of any make", async () => {
  // oxlint-disable-next-line unicorn/no-thenable
  const authenticator = { authenticate: () => ({ then: (resolve) => resolve(undefined) }) };
  const ftp = await (await startServer({ authenticator })).connect();
  await ftp.expect("USER ada", 331);
  await ftp.expect("PASS wrong", 530);
});
