import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { PassThrough, Duplex } from "node:stream";
import { connect as connectTls } from "node:tls";
import { expect, test } from "vitest";
import { MIB } from "../support/bytes.js";
import { certificateFiles } from "../support/hawser.js";
import { closed, eventually } from "../support/waiting.js";
import { startWatched } from "./support.js";

const files = { large: randomBytes(24 * MIB), f: "old" };
const start = () => startWatched(["--tls", ...certificateFiles().flags], { files });

const reset = (socket) => closed(socket.destroyed ? socket : socket.resetAndDestroy());
const written = (socket, bytes) => new Promise((resolve) => socket.write(bytes, resolve));

async function clientHello() {
  const [readable, writable] = [new PassThrough(), new PassThrough()];
  const socket = connectTls({ socket: Duplex.from({ readable, writable }) }).on("error", () => {});
  const [hello] = await once(writable, "data");
  socket.destroy();
  return hello;
}

const HANDSHAKE_STEPS = {
  "before the hello": async () => {},
  "within the hello": async (raw) => written(raw, (await clientHello()).subarray(0, 20)),
  "after the hello": async (raw) => written(raw, await clientHello()),
  "after the server's hello": async (raw) => {
    raw.write(await clientHello());
    await once(raw, "data");
  },
};

async function expectIntact(server, sessions) {
  await server.expectUnharmed({ sessions });
  expect(readFileSync(join(server.home, "f"), "utf8")).toBe("old");
  expect(server.log().filter(({ level }) => level === "error" || level >= 50)).toEqual([]);
}

test("a reset at each step of a handshake closes that connection, and a transfer gets 522", async () => {
  const server = await start();
  const ftp = await server.logIn("anonymous", "guest", { tls: true });
  for (const step of Object.values(HANDSHAKE_STEPS)) {
    const newcomer = await server.connect();
    await newcomer.expect("AUTH TLS", 234);
    await step(newcomer.socket);
    await reset(newcomer.socket);

    for (const command of ["RETR large", "STOR f", "LIST"]) {
      const { connected } = await ftp.prepare();
      await ftp.expect(command, 150);
      await ftp.expect("NOOP", 200);
      await step(connected);
      await reset(connected);
      await ftp.expectNext(522);
    }
  }
  expect(await ftp.text("RETR f")).toBe("old");
  await expectIntact(server, 1);
});

test("a reset of the control connection at each step of a login or a transfer leaves nothing open", async () => {
  const server = await start();
  for (const [tls, active, command] of everyKind()) {
    for (let last = 0, more = true; more; last++) {
      const ftp = await server.connect({ active });
      const control = ftp.socket;
      let [prepared, data] = [];
      const steps = [
        () => tls && ftp.secure(),
        () => ftp.expect("USER anonymous", 331),
        () => ftp.send("PASS guest"),
        () => ftp.expectNext(230).then(() => ftp.expect("TYPE I", 200)),
        async () => (prepared = await ftp.prepare()),
        () => ftp.send(command),
        () => ftp.expectNext(150),
        async () => (data = await ftp.protectData(await prepared.connected)),
        () => (command === "STOR f" ? written(data, files.large.subarray(0, MIB)) : once(data, "readable")),
      ];
      for (const step of steps.slice(0, last)) await step();
      await reset(control);
      more = last < steps.length;
    }
  }
  // The clients still hold their data connections, so the server has closed its own unasked.
  await expectIntact(server, 0);
});

test("a reset of the data connection gets one 426, and the session goes on", async () => {
  const server = await start();
  const kinds = everyKind();
  for (const [tls, active, command] of kinds) {
    const ftp = await server.logIn("anonymous", "guest", { tls, active });
    // Nothing, a first chunk that the storage holds back, and enough for the fast path.
    for (const count of [0, 100, MIB]) {
      const data = await ftp.begin(command);
      if (command !== "STOR f") await once(data, "readable");
      else if (count > 0) await written(data, files.large.subarray(0, count));
      await eventually(async () => {
        expect(await ftp.expect("STAT", 211)).toContain(command === "STOR f" ? ` ${count} bytes` : " bytes");
      });
      await reset(data.raw);
      await ftp.expectNext(426);
      await ftp.expect("PWD", 257);
    }
  }
  await expectIntact(server, kinds.length);
});

function everyKind() {
  const both = [false, true];
  return both.flatMap((tls) => both.flatMap((active) => ["RETR large", "STOR f"].map((line) => [tls, active, line])));
}
