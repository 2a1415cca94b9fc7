// Real clients resume through the built command.
import { randomBytes } from "node:crypto";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { resume, sizeOf } from "../server/suites/resumes.js";
import { interrupt } from "../server/suites/uploads.js";
import { checksum, MIB } from "../support/bytes.js";
import { hiddenFiles, makeFolder } from "../support/folders.js";
import { MAIN, serving, startConfigured, startHawser } from "../support/hawser.js";
import { launch, run, succeed } from "../support/processes.js";
import { needs } from "../support/programs.js";
import { startRelay } from "../support/relay.js";
import { eventually } from "../support/waiting.js";

const [OLD, NEW] = [randomBytes(MIB), randomBytes(24 * MIB)];

async function start(dropAfter) {
  const server = await startHawser(["-w", "--workers", 2], { files: { f: OLD } });
  const relay = await startRelay(server.port, dropAfter);
  const expectFile = (content) => expect(checksum(readFileSync(join(server.home, "f")))).toBe(checksum(content));
  return { server, relay, expectFile, source: join(makeFolder({ f: NEW }), "f"), url: `ftp://127.0.0.1:${relay.port}` };
}

test.for([MIB / 2, 3 * MIB])("lftp's put goes on by itself after a silent drop at byte %i", async (at, context) => {
  needs(context, "lftp");
  const { server, relay, expectFile, source, url } = await start(at);
  const settings = "set ftp:prefer-epsv yes; set net:reconnect-interval-base 1; set net:max-retries 4";
  await succeed("lftp", ["-c", `${settings}; open ${url}; put ${source}`]);
  // Not simply NEW: on about one reconnect in twenty, lftp 4.9 itself sends its first 64 KiB from the wrong place.
  const sent = Buffer.concat([NEW.subarray(0, at - 1), ...relay.afterDrop]);
  expectFile(sent);
  expect([sent.length, relay.commands]).toEqual([NEW.length, expect.stringContaining(`REST ${at - 1}`)]);
  await relay.wake();
  expectFile(sent);
  expect(readdirSync(server.home)).toEqual(["f"]);
});

test.for([MIB / 2, 3 * MIB, NEW.length])("curl -C - resumes after a silent drop at byte %i", async (at, context) => {
  needs(context, "curl");
  const { server, relay, expectFile, source, url } = await start(at);
  expect((await run("curl", ["-sS", "-T", source, `${url}/f`])).status).not.toBe(0);
  const ftp = await server.logIn();
  await eventually(async () => expect(await sizeOf(ftp, "f")).toBe(at - 1));
  expectFile(OLD);
  expect((await run("curl", ["-sS", `${url}/f`])).status).not.toBe(0);
  await succeed("curl", ["-sS", "-C", "-", "-T", source, `${url}/f`]);
  expect(relay.uploaded).toBe(NEW.length + 1);
  await relay.wake();
  expectFile(NEW);
  expect(readdirSync(server.home)).toEqual(["f"]);
});

test.each(["alive", "stopped", "killed"])(
  "a large upload whose host is %s is resumed on another host",
  async (fate) => {
    const first = await startHawser(["-w", "--workers", 1]);
    const second = await serving(launch(process.execPath, [MAIN, "-i", "127.0.0.1", "-p", 0, "-d", first.home, "-w"]));
    const [ftp, other, [worker]] = [await first.logIn(), await second.logIn(), first.workers()];
    const [content, sent] = [Buffer.concat([NEW, NEW, NEW]), 70 * MIB];
    const data = await ftp.begin("STOR f");
    data.write(content.subarray(0, sent));
    await eventually(async () => expect((await other.ask("SIZE f")).text).toBe(`213 ${sent - 1}`));
    const inodeOf = (name) => statSync(join(first.home, name)).ino;
    const draft = inodeOf(hiddenFiles(first.home)[0]);

    if (fate !== "alive") process.kill(worker, fate === "killed" ? "SIGKILL" : "SIGSTOP");
    await resume(other, "APPE", "f", content).finally(() => fate === "stopped" && process.kill(worker, "SIGCONT"));
    data.end("stale");
    await ftp.expectNext(fate === "killed" ? 0 : 550);
    expect(checksum(readFileSync(join(first.home, "f")))).toBe(checksum(content));
    // A writer that answers hands its file over, and nothing is copied.
    expect([readdirSync(first.home), inodeOf("f") === draft]).toEqual([["f"], fate === "alive"]);
  },
);

test("lftp is refused the old file while SIZE describes a shorter part", async (context) => {
  needs(context, "lftp");
  const server = await startHawser(["-w"], { files: { f: OLD } });
  await interrupt(await server.logIn(), "STOR f", "half");
  const { stderr } = await run("lftp", ["-c", `get ftp://127.0.0.1:${server.port}/f`], { cwd: makeFolder() });
  expect(stderr).toContain("unfinished upload");
});

test.for(["curl", "lftp"])(
  "after a refused replacement, %s gets the old file and resumes from the start",
  async (client, context) => {
    needs(context, client);
    const server = await startConfigured("anonymous: { home: home, permissions: elrwa, maxFileSize: 3MiB }", {
      files: { "home/f": OLD },
    });
    const [content, url] = [NEW.subarray(0, 2 * MIB), `ftp://127.0.0.1:${server.port}/f`];
    const cwd = makeFolder({ f: content });
    await (await server.logIn()).upload("STOR f", NEW, 552);
    const commands = {
      curl: [
        ["-sS", "-o", "got", url],
        ["-sS", "-C", "-", "-T", "f", url],
      ],
      lftp: [
        ["-c", `get ${url} -o got`],
        ["-c", `put -c f -o ${url}`],
      ],
    };
    for (const args of commands[client]) await succeed(client, args, { cwd });
    expect([join(cwd, "got"), join(server.folder, "home/f")].map((path) => checksum(readFileSync(path)))).toEqual(
      [OLD, content].map(checksum),
    );
  },
);
