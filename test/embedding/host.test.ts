// The command's abilities, used from a program.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { loadConfig, MistakesError, openUsersFile, parseUser } from "@hawser/config";
import { startEvents } from "@hawser/events";
import { expect, onTestFinished, test } from "vitest";
import { startReceiver } from "../events/pipeline.js";
import { failureOf } from "../support/client.js";
import { makeFolder } from "../support/folders.js";
import { CHECKOUT, configured } from "../support/hawser.js";
import { run } from "../support/processes.js";
import { startSession } from "../support/server.js";
import { eventually } from "../support/waiting.js";

const program = (...args) => run(process.execPath, [join(CHECKOUT, "test/embedding/host-program.js"), ...args]);

test.each(["pre-fork", "async"])(
  "a program starts, reloads and closes a host (%s), and then ends by itself",
  async (model) => {
    const folder = makeFolder({ "home/f": "x" });
    const { status, stdout, stderr } = await program(model, folder);
    expect([status, stderr]).toEqual([0, ""]);
    expect(JSON.parse(stdout)).toEqual({
      first: "One",
      names: ["f"],
      admin: 200,
      refusal: 'The configuration: baner: Unknown key. Did you mean "banner"?',
      second: "Two",
      signalListeners: 0,
    });
    expect(readFileSync(join(folder, "log"), "utf8")).toContain("Reloaded");
  },
);

test("an object is read as a file is, but without variables", async () => {
  const { folder, config } = configured(
    "users: [{ name: ada, password: 'a$${HOME}', home: home, quota: 1MB }]\ndrainTimeout: 5",
  );
  const object = {
    users: [{ name: "ada", password: "a${HOME}", home: "home", quota: "1MB" }],
    drainTimeout: 5,
    tls: undefined,
  };
  const [fromFile, fromObject] = [await loadConfig(config), await loadConfig(object, { folder })];
  expect(fromObject.config).toEqual(fromFile.config);
  expect(fromObject.config).toMatchObject({ drainTimeout: 5000, users: [{ password: "a${HOME}", quota: 1e6 }] });
});

test.each([
  [{ banner: () => "Hello" }, /banner: .*Code belongs in a plug-in/],
  [{ tls: { cert: Buffer.from("x") } }, /cert: Give text/],
  [{ workers: 0 }, /^The configuration: workers: Give a whole number/],
])("a mistake in an object is named: %j", async (object, message) => {
  const error = await failureOf(loadConfig(object));
  expect([error instanceof MistakesError, error.message]).toEqual([true, expect.stringMatching(message)]);
});

test("a program edits the users file", async () => {
  const folder = makeFolder({ "home/": "" });
  const { user, warnings } = await parseUser({ name: "ada", password: "x", home: "home", quota: 0 }, folder);
  const store = await openUsersFile(join(folder, "users.yaml"));
  await store.put("ada", () => user);
  expect([await store.list(), warnings[0].key]).toMatchObject([
    [{ name: "ada", home: join(folder, "home") }],
    ["quota"],
  ]);
});

test("a plain server records its events, and refuses uploads while the outbox is full", async () => {
  const [receiver, stateDir] = [await startReceiver(500), makeFolder()];
  const events = await startEvents({ webhook: receiver.webhook, outboxSize: 1 }, { stateDir });
  onTestFinished(() => events.close());
  const { ftp, home } = await startSession({ hooks: events.hooks, checkLeaks: false });
  await ftp.upload("STOR a", Buffer.from("x"));
  await ftp.expectRefusal("STOR b", 452);
  receiver.status = 204;
  await eventually(() => expect(receiver.taken).toMatchObject([{ type: "fileReceived", hostPath: join(home, "a") }]));
  await eventually(() => ftp.upload("STOR b", Buffer.from("x")));
  expect(existsSync(join(home, "b"))).toBe(true);
});

test.each([
  [{ webhook: "https://example.org" }, { stateDir: "unused" }, "webhook.url must be"],
  [{ types: ["upload"] }, { stateDir: "unused" }, '"upload" is not one of fileReceived'],
  [{ queue: "uploads" }, { stateDir: "unused" }, "needs the redis key"],
  [{}, undefined, "Give a folder for the outbox"],
])("settings that cannot work are refused: %j", (settings, surroundings, message) =>
  expect(startEvents(settings, surroundings)).rejects.toThrow(message),
);
