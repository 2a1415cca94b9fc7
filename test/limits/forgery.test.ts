import { expect, test } from "vitest";
import { configured, MAIN, untilOutput } from "../support/hawser.js";
import { launch } from "../support/processes.js";
import { RawClient } from "../support/raw-client.js";
import { startSession } from "../support/server.js";

const NAME = 'a\r\n250 forged\n{"msg":"forged"}\r\x1b[2J\x85\x9b';
const SHOWN = 'a#U000D#U000A250 forged#U000A{"msg":"forged"}#U000D#U001B[2J#U0085#U009B';
const CONTROLS = /[\x00-\x1f\x7f-\x9f\u2028]/;

test("a name cannot forge a reply or a listing line", async () => {
  const { ftp } = await startSession({ files: { [`${NAME}/${NAME}`]: "x" } });
  const commands = [
    [`CWD ${SHOWN}`, 250, 1],
    ["PWD", 257, 1],
    [`MLST ${SHOWN}`, 250, 3],
    ["STAT .", 213, 3],
    [`MFMT 20200101000000 ${SHOWN}`, 213, 1],
    [`HASH ${SHOWN}`, 213, 1],
    [`MKD ${SHOWN}2`, 257, 1],
  ];
  const replies = [];
  for (const [command, code, count] of commands) {
    const lines = (await ftp.expect(command, code)).split("\r\n");
    expect(lines).toHaveLength(count);
    replies.push(lines);
  }
  for (const command of ["LIST", "NLST", "MLSD", `NLST ../${SHOWN}/a*`]) {
    const lines = await ftp.lines(command);
    expect(lines).toHaveLength(2);
    replies.push(lines);
  }
  await ftp.upload(`STOU ${SHOWN}`, "x");
  for (const lines of [...replies, [ftp.opening]]) {
    expect(lines.join("").replaceAll('""', '"')).toContain(SHOWN);
    expect(lines.join("")).not.toMatch(CONTROLS);
  }
});

test("a directory that is spelled with raw controls is not echoed by NLST", async () => {
  const { ftp } = await startSession({ files: { "\x1b[2J/f": "" } });
  expect(await ftp.lines("NLST \x1b[2J/*")).toEqual(["#U001B[2J/f"]);
});

test.each([
  ["json", /^\{"level":\d+,.*\}$/, /"port":(\d+)/],
  ["readable", /^\[\d{4}-\d\d-\d\d [\d:]+\] [A-Z]+/, /127\.0\.0\.1:(\d+)/],
])("a name cannot forge a line of a %s log", async (format, shape, portIn) => {
  const { config } = configured(`
listen: { host: 127.0.0.1, port: 0 }
workers: 1
limits: { failedLoginDelay: 0 }
anonymous: { home: home, permissions: elrw }
log: { level: debug, format: ${format} }`);
  const running = launch(process.execPath, [MAIN, "-c", config]);
  const ftp = await RawClient.connect(Number(await untilOutput(running, (text) => portIn.exec(text)?.[1])));
  await ftp.expect("USER x\rforged\x1b[2J\x85\u2028", 331);
  await ftp.expect("PASS x", 530);
  await ftp.logIn("anonymous");
  await ftp.upload(`STOR ${SHOWN}`, "x");
  await ftp.expect("CLNT last", 200);
  await untilOutput(running, (text) => text.includes("CLNT last"));
  const lines = running.stdout.split("\n").slice(0, -1);
  expect(lines.filter((line) => !shape.test(line) || CONTROLS.test(line))).toEqual([]);
  const upload = lines.find((line) => line.includes("Upload"));
  expect(JSON.parse(/path"?[=:]("(?:[^"\\]|\\.)*")/.exec(upload)[1])).toBe(`/${NAME}`);
});
