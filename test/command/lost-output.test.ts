import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { makeFolder } from "../support/folders.js";
import { CHECKOUT, childrenOf, isRunning, MAIN, startHawser, untilOutput } from "../support/hawser.js";
import { freePort } from "../support/ports.js";
import { launch } from "../support/processes.js";
import { needs } from "../support/programs.js";
import { RawClient } from "../support/raw-client.js";
import { eventually } from "../support/waiting.js";

const command = (port) => [MAIN, "-i", "127.0.0.1", "-p", port, "-d", makeFolder(), "--workers", 1];
const logIn = (port) => eventually(async () => (await RawClient.connect(port)).logIn("anonymous", "guest"));

test("after its terminal has closed, the server goes on, and SIGTERM ends it cleanly", async (context) => {
  needs(context, "python3");
  const port = await freePort();
  const terminal = launch("python3", [
    join(CHECKOUT, "test/fixtures/closing-terminal.py"),
    process.execPath,
    ...command(port),
  ]);
  const { pid } = JSON.parse(await untilOutput(terminal, (text) => text.endsWith("\n") && text));
  onTestFinished(() => void (isRunning(pid) && process.kill(pid, "SIGKILL")));
  await logIn(port);
  const workers = childrenOf(pid);
  process.kill(pid, "SIGTERM");
  await terminal.ended;
  expect([terminal.stdout.split("\n")[1], workers.filter(isRunning)]).toEqual(["0", []]);
});

test("SIGTERM ends a server whose log's reader has left", async () => {
  const server = await startHawser(["--workers", 1]);
  server.child.stdout.destroy();
  await logIn(server.port);
  server.child.kill("SIGTERM");
  expect([await server.ended, server.stderr]).toEqual([0, ""]);
});

test("SIGTERM ends a server whose log is on a full disk", async () => {
  const port = await freePort();
  const server = launch("sh", ["-c", 'exec "$@" >/dev/full', "sh", process.execPath, ...command(port)]);
  await logIn(port);
  server.child.kill("SIGTERM");
  expect([await server.ended, server.stderr]).toEqual([0, ""]);
});
