import { randomBytes } from "node:crypto";
import * as fs from "node:fs";
import { Worker } from "node:worker_threads";
import { fileCalls, transferCalls } from "@hawser/native";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { checksum, MIB } from "../support/bytes.js";
import { makeFolder } from "../support/folders.js";
import { startSession } from "../support/server.js";

const SWAPPER = `
  const fs = require("node:fs");
  const { home } = require("node:worker_threads").workerData;
  for (;;) for (const name of ["real", "link"]) {
    fs.renameSync(home + "/" + name, home + "/door");
    fs.renameSync(home + "/door", home + "/" + name);
  }`;

describe.runIf(process.platform === "linux")("on Linux", () => {
  test.each([true, false])("zeroCopy: %s decides whether sendfile and splice are used", async (zeroCopy) => {
    const spies = ["sendFile", "openPipe"].map((call) => vi.spyOn(transferCalls(), call));
    onTestFinished(() => void vi.restoreAllMocks());
    const { ftp } = await startSession({ zeroCopy });
    const content = randomBytes(4 * MIB);
    await ftp.upload("STOR f", content);
    expect(checksum(await ftp.download("RETR f"))).toBe(checksum(content));
    expect(spies.map((spy) => spy.mock.calls.length > 0)).toEqual([zeroCopy, zeroCopy]);
  });

  test("a filesystem that refuses sendfile and splice is served by copying", async () => {
    const calls = transferCalls();
    const openPipe = calls.openPipe.bind(calls);
    vi.spyOn(calls, "sendFile").mockResolvedValue(0);
    vi.spyOn(calls, "openPipe").mockImplementation(() => ({ ...openPipe(), drainTo: async () => 0 }));
    onTestFinished(() => void vi.restoreAllMocks());
    const { ftp } = await startSession();
    const content = randomBytes(4 * MIB);
    await ftp.upload("STOR f", content);
    expect(checksum(await ftp.download("RETR f"))).toBe(checksum(content));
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
