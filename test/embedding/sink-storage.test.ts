import { randomBytes } from "node:crypto";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { setTimeout as delay } from "node:timers/promises";
import { sinkStorage, StorageError } from "@hawser/fs";
import { expect, test } from "vitest";
import { interrupt, sendSome } from "../server/suites/uploads.js";
import { MIB } from "../support/bytes.js";
import { makeFolder } from "../support/folders.js";
import { succeed } from "../support/processes.js";
import { needs } from "../support/programs.js";
import { startSession } from "../support/server.js";
import { eventually } from "../support/waiting.js";

const startSink = (receive, options) => startSession({ storage: () => sinkStorage(receive), ...options });

/** `outcomes` has, by path, the bytes or the stream's error. */
async function startCollecting(options) {
  const outcomes = {};
  const receive = async ({ path, stream }) => (outcomes[path] = await buffer(stream).catch((error) => error));
  return { ...(await startSink(receive, options)), outcomes };
}

test.for([false, true])("a camera's uploads arrive whole (TLS: %s)", async (tls) => {
  const { ftp, outcomes } = await startCollecting({ client: { tls } });
  const bytes = randomBytes(3 * MIB);
  await ftp.expect("CWD cam", 250);
  await ftp.expect("MKD day", 257);
  await ftp.expect("CWD day", 250);
  await ftp.upload("STOR a.jpg", bytes);
  await ftp.upload("STOR empty", "");
  expect(outcomes["/cam/day/a.jpg"].equals(bytes)).toBe(true);
  expect(outcomes["/cam/day/empty"]).toHaveLength(0);
  expect(await ftp.lines("LIST")).toEqual([]);
  await ftp.expectRefusal("RETR a.jpg", 550);
  await ftp.expectRefusal("APPE a.jpg", 554);
});

test("curl and lftp upload to paths", async (context) => {
  for (const program of ["curl", "lftp"]) needs(context, program);
  const { port, outcomes } = await startCollecting({ tls: undefined });
  const [folder, url] = [makeFolder({ f: "hello" }), `ftp://ada:secret@127.0.0.1:${port}`];
  await succeed("curl", ["-sST", join(folder, "f"), `${url}/a/b/`]);
  await succeed("curl", ["-sST", join(folder, "f"), "-C", "-", "--ftp-create-dirs", `${url}/c/g`]);
  const script = `set cmd:fail-exit yes; open ${url}; mirror -R . m; mkdir -p d/e; cd d/e; put f; put f -o /x/y`;
  await succeed("lftp", ["-c", script], { cwd: folder });
  expect(Object.entries(outcomes).map(([path, bytes]) => `${path} ${String(bytes)}`)).toEqual(
    ["/a/b/f", "/c/g", "/m/f", "/d/e/f", "/x/y"].map((path) => `${path} hello`),
  );
});

test("the reply waits for the function", async () => {
  let done = false;
  const { ftp } = await startSink(async ({ stream }) => {
    await buffer(stream);
    done = await delay(100, true);
  });
  await ftp.upload("STOR f", "x");
  expect(done).toBe(true);
});

test.for([
  ["ABOR", (ftp) => interrupt(ftp, "STOR f", "half")],
  ["a reset", async (ftp) => (await sendSome(ftp, "STOR f", "half")).resetAndDestroy()],
  ["a killed client", (ftp) => sendSome(ftp, "STOR f", "half").then((data) => (ftp.socket.destroy(), data.end()))],
])("the stream fails after %s", async ([, stop]) => {
  const { ftp, outcomes } = await startCollecting();
  await stop(ftp);
  await eventually(() => expect(outcomes["/f"]).toBeInstanceOf(Error));
});

test("unconfirmed: publish ends the stream of a client that hangs up", async () => {
  const { ftp, outcomes } = await startCollecting({ uploads: { unconfirmed: "publish" } });
  const data = await sendSome(ftp, "STOR f", "all");
  ftp.socket.destroy();
  data.end();
  await eventually(() => expect(String(outcomes["/f"])).toBe("all"));
});

test("a rejection is the reply, before the transfer or after it", async () => {
  const { ftp } = await startSink(async ({ path, stream }) => {
    if (path === "/f.exe") throw new StorageError("denied");
    await buffer(stream);
    throw new Error("secret");
  });
  await ftp.expectRefusal("STOR f.exe", 550);
  expect(await ftp.upload("STOR f", "x", 451)).toBe("451 Local error in processing.");
});

test.for([1, 8 * MIB])("a function that leaves %i bytes unread is no success", async (size) => {
  const receivers = {
    "/at-once": () => {},
    "/later": () => delay(50),
    "/partly": (stream) => stream[Symbol.asyncIterator]().next(),
    "/never": () => new Promise(() => {}),
  };
  const { ftp } = await startSink(({ path, stream }) => receivers[path](stream), { limits: { stallTimeout: 400 } });
  for (const path of Object.keys(receivers)) {
    const { connected } = await ftp.prepare();
    connected.end(Buffer.alloc(size));
    let answer = await ftp.ask(`STOR ${path}`);
    if (answer.code === 150) answer = await ftp.reply();
    expect(answer.text).toMatch(/^4/);
  }
});

test("a slow reader holds the client back, and ABOR still reaches it", async () => {
  let held;
  const { ftp, server } = await startSink(
    ({ stream }) => new Promise((_, reject) => (held = stream.on("error", reject))),
  );
  (await ftp.begin("STOR f")).write(Buffer.alloc(32 * MIB));
  await delay(300);
  expect(held.readableLength).toBeGreaterThan(0);
  expect(server.connections()[0].transfer.bytes + held.readableLength).toBeLessThan(4 * MIB);
  ftp.send("ABOR");
  expect(await ftp.codes(2)).toEqual([426, 226]);
  expect([held.destroyed, held.readableEnded]).toEqual([true, false]);
});
