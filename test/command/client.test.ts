import { randomBytes } from "node:crypto";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checksum, MIB } from "../support/bytes.js";
import { checksums, makeFolder } from "../support/folders.js";
import { certificateFiles, hawser, onTerminal, untilOutput } from "../support/hawser.js";
import { sends, startScripted } from "../support/scripted-server.js";
import { startServer } from "../support/server.js";

const CONTENT = randomBytes(MIB);

async function start(files) {
  const { port, home } = await startServer({ files });
  return { home, host: `127.0.0.1:${port}`, url: `ftp://ada:secret@127.0.0.1:${port}` };
}

test("put, ls, get and mirror make a round trip, quietly", async () => {
  const [{ url, home }, cwd] = [await start(), makeFolder({ "a #1": CONTENT })];
  const tls = [url.replace("ftp:", "ftpes:"), "--ca", certificateFiles().cert];
  async function expectQuiet(args, input) {
    const result = await hawser(args, { cwd, input });
    expect([result.stderr, result.status]).toEqual(["", 0]);
    return result;
  }
  await expectQuiet(["put", "a #1", `${tls[0]}/d/`, "--parents", ...tls.slice(1)]);
  await expectQuiet(["put", "-", `${url}/d/b%20c`], "piped");
  expect(JSON.parse((await expectQuiet(["ls", "--json", `${url}/d`])).stdout)).toMatchObject([
    { name: "a #1", size: MIB },
    { name: "b c" },
  ]);
  expect((await expectQuiet(["ls", "-l", `${url}/d/b c`])).stdout).toMatch(/^- +5 \d{4}-.* b c\n$/);
  expect(checksum((await expectQuiet(["get", `${url}/d/a #1`, "-"])).bytes)).toBe(checksum(CONTENT));
  await expectQuiet(["get", `${url}/d/b c`]);
  expect(readFileSync(join(cwd, "b c"), "utf8")).toBe("piped");
  expect((await expectQuiet(["mirror", "-qn", url, "copy"])).stdout).toContain("copy d/b c\n");
  await expectQuiet(["mirror", "-q", url, "copy"]);
  expect(checksums(join(cwd, "copy"))).toEqual(checksums(home));
});

test("a failure is one line and exit code 1", async () => {
  const [{ url, host }, cwd] = [await start({ f: "" }), makeFolder()];
  for (const [args, message] of [
    [["get", `${url}/missing`], "RETR missing: 550"],
    [["get", `${url}/f`, "no/where"], "no/where: no such file"],
    [["put", "missing", url], "missing: no such file"],
    [["ls", `ftp://ada@${host}`], "HAWSER_PASSWORD"],
    [["ls", `ftpes://${host}`], "--ca FILE"],
    [["ls", host], "must look like ftp://"],
    [["mirror", url, url], "one local folder"],
  ]) {
    const { status, stderr } = await hawser(args, { cwd, env: { HOME: cwd } });
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^hawser: .*\n$/)]);
    expect(stderr).toContain(message);
  }
  expect(readdirSync(cwd)).toEqual([]);
});

test("the password comes from the environment or .netrc", async () => {
  const { host } = await start({ f: "" });
  const HOME = makeFolder({ ".netrc": "machine 127.0.0.1 login ada password secret" });
  for (const env of [{ HAWSER_PASSWORD: "secret" }, { HOME }]) {
    expect((await hawser(["ls", `ftp://ada@${host}`], { env })).stdout).toBe("f\n");
  }
});

test("on a terminal the password is asked for unseen, progress is shown, and Ctrl-C leaves no file", async (context) => {
  const [{ host }, cwd] = [await start({ f: CONTENT }), makeFolder()];
  const terminal = onTerminal(context, ["get", `ftp://ada@${host}/f`, "--rate", "100KiB"], { cwd });
  await untilOutput(terminal, (text) => text.includes("Password: "));
  terminal.child.stdin.write("secret\r");
  await untilOutput(terminal, (text) => /░ +\d+% .*KiB\/s +0:\d\d left/.test(text));
  terminal.child.stdin.write("\x03");
  expect([await terminal.ended, readdirSync(cwd)]).toEqual([1, []]);
  expect(terminal.stdout).not.toContain("secret");
});

test("a server's text cannot control the terminal", async () => {
  const hostile = "\x1b]0;x\x07\x9b2J";
  const { url } = await startScripted({
    LIST: sends(`-rw-r--r-- 1 a b 1 Jan 1 2020 ${hostile}\r\n`),
    RETR: `550 ${hostile}`,
  });
  for (const args of [
    ["ls", url],
    ["ls", "--json", url],
    ["get", "-D", `${url}/f`, "-"],
  ]) {
    const { stdout, stderr } = await hawser(args);
    expect(stdout + stderr).toContain(String.raw`\u001b]0;x`);
    expect(stdout + stderr).not.toMatch(/[\x1b\x07\x9b]/);
  }
});

test("mirror keeps odd names, and Node has nothing to warn of", async () => {
  const [{ url }, from, to] = [await start(), makeFolder({ " a  b ": "1", "Jan 1 2020 c": "2" }), makeFolder()];
  if (process.platform === "linux") writeFileSync(Buffer.concat([Buffer.from(`${from}/`), Buffer.of(0xe9)]), "3");
  const env = { NODE_OPTIONS: "--pending-deprecation" };
  for (const ends of [
    [from, url],
    [url, to],
  ])
    expect(await hawser(["mirror", "-q", ...ends], { env })).toMatchObject({ status: 0, stderr: "" });
  expect(readdirSync(to, "buffer")).toEqual(readdirSync(from, "buffer"));
});
