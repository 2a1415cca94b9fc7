import { execFileSync } from "node:child_process";
import { relative } from "node:path";
import { randomBytes } from "node:crypto";
import nodeFs, * as fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { Worker } from "node:worker_threads";
import { cachedReads, fileCalls, socketFileCalls, transferCalls } from "@hawser/native";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { checksum, MIB } from "../support/bytes.js";
import { makeFolder } from "../support/folders.js";
import { startSession } from "../support/server.js";
import { eventually } from "../support/waiting.js";

const SWAPPER = `
  const fs = require("node:fs");
  const { home } = require("node:worker_threads").workerData;
  for (;;) for (const name of ["real", "link"]) {
    fs.renameSync(home + "/" + name, home + "/door");
    fs.renameSync(home + "/door", home + "/" + name);
  }`;

describe.runIf(process.platform === "linux")("on Linux", () => {
  test.for([
    { zeroCopy: true },
    { zeroCopy: true, user: { quota: 1024 * MIB, maxFileSize: 8 * MIB, uploadRate: 1024 * MIB } },
    { zeroCopy: false },
  ])("zeroCopy decides whether sendfile and splice are used (%j)", async (options) => {
    // A disk thread gets the socket only for those calls.
    const spies = [vi.spyOn(socketFileCalls(), "hold"), vi.spyOn(transferCalls(), "sendFileNow")];
    const wereUsed = () => spies.some((spy) => spy.mock.calls.length > 0);
    onTestFinished(() => void vi.restoreAllMocks());
    const { ftp } = await startSession(options);
    const content = randomBytes(4 * MIB);
    await ftp.upload("STOR f", content);
    expect(wereUsed()).toBe(options.zeroCopy);
    vi.clearAllMocks();
    expect(checksum(await ftp.download("RETR f"))).toBe(checksum(content));
    expect(wereUsed()).toBe(options.zeroCopy);
  });

  test("cached small files are read without a thread, under the same rules", async () => {
    const spy = vi.spyOn(cachedReads(), "readCached");
    onTestFinished(() => void vi.restoreAllMocks());
    const { ftp, home } = await startSession({ files: { f: "one", "d/": "" } });
    const folder = makeFolder({ secret: "no" });
    fs.symlinkSync(`${folder}/secret`, `${home}/absolute`);
    fs.symlinkSync(relative(home, `${folder}/secret`), `${home}/relative`);
    execFileSync("mkfifo", [`${home}/fifo`]);
    const isLocal = cachedReads().localDevice(home) !== undefined;
    await eventually(async () =>
      expect([await ftp.text("RETR f"), spy.mock.calls.length > 0]).toEqual(["one", isLocal]),
    );
    for (const name of ["absolute", "relative", "fifo", "d", "missing"]) await ftp.expectRefusal(`RETR ${name}`, 550);
    for (const size of [0, 65_536, 65_537]) {
      const content = randomBytes(size);
      fs.writeFileSync(`${home}/f`, content);
      expect(checksum(await ftp.download("RETR f"))).toBe(checksum(content));
    }
  });

  test.for([{}, { tls: true }])("what is not cached is never read on the event loop (%j)", async (client, { skip }) => {
    const content = randomBytes(12 * MIB);
    const { ftp, home } = await startSession({ files: { f: content }, client });
    const [file, device] = [fs.openSync(`${home}/f`), cachedReads().localDevice(home)];
    const isCached = (megabyte) => !!device && cachedReads().isCached(file, device, megabyte * MIB, MIB);
    const before = [isCached(0), isCached(11)];
    fs.fsyncSync(file);
    execFileSync("dd", [`if=${home}/f`, "iflag=nocache", "bs=1M", "skip=8", "count=0", "status=none"]);
    const after = [isCached(0), isCached(11)];
    fs.closeSync(file);
    skip(!device || device.inMemory || !before[0], "It needs a local disk and Linux 6.5.");
    expect([before, after]).toEqual([
      [true, true],
      [true, false],
    ]);

    // The kernel would read ahead, so the answer for the end of the file is held at "no".
    const isCachedNow = cachedReads().isCached;
    vi.spyOn(cachedReads(), "isCached").mockImplementation(
      (descriptor, on, position, length) =>
        position + length <= 8 * MIB && isCachedNow(descriptor, on, position, length),
    );
    const [read, sent] = [vi.spyOn(nodeFs, "readSync"), vi.spyOn(transferCalls(), "sendFileNow")];
    syncBuiltinESMExports();
    onTestFinished(() => (vi.restoreAllMocks(), syncBuiltinESMExports()));
    expect(checksum(await ftp.download("RETR f"))).toBe(checksum(content));
    const ends = [
      ...read.mock.calls.map(([, , , length, position]) => position + length),
      ...sent.mock.calls.map(([, , position, length]) => position + length),
    ].filter(Number.isFinite);
    expect(ends.length).toBeGreaterThan(0);
    expect(Math.max(...ends)).toBeLessThanOrEqual(8 * MIB);
  });

  test("a link that is swapped in during an operation does not lead out", async () => {
    expect(fileCalls()).toBeDefined();
    const outside = makeFolder({ f: "the file outside" });
    const { ftp, home } = await startSession({ files: { "real/f": "inside" } });
    fs.symlinkSync(outside, `${home}/link`);
    const swapper = new Worker(SWAPPER, { eval: true, workerData: { home } });
    onTestFinished(async () => void (await swapper.terminate()));

    const sizes = [];
    while (sizes.length < 200) {
      ftp.socket.write("SIZE door/f\r\nMKD door/made\r\nSITE CHMOD 600 door/f\r\n");
      const { code, text } = await ftp.reply();
      if (code === 213) sizes.push(text);
      await ftp.codes(2);
    }
    expect(new Set(sizes)).toEqual(new Set(["213 6"]));
    expect(fs.readdirSync(outside)).toEqual(["f"]);
    expect(fs.statSync(`${outside}/f`).mode & 0o777).not.toBe(0o600);
  });
});
