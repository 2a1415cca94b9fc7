import { once } from "node:events";
import { createServer } from "@hawser/server";
import { expect, test } from "vitest";
import { certificate } from "../support/certificate.js";
import { startSession } from "../support/server.js";

const warnings = (log) => log.filter(({ level }) => level === "warn").map(({ message }) => message);

test.for([
  [{ pasv_url: "192.0.2.1" }, /"pasv_url" is unknown.*"passive.address"/],
  [{ baner: "Hi" }, /"baner".*Did you mean "banner"/],
  [{ idleTimeout: 1 }, /Did you mean "limits.idleTimeout"/],
  [{ limits: { idle_timeout: 1 } }, /"limits.idle_timeout".*"limits.idleTimeout"/],
  [{ passive: { adress: "192.0.2.1" } }, /"passive.address"/],
  [{ hooks: { beforeComand() {} } }, /"hooks.beforeCommand"/],
  [{ bans: { xyz: 1 } }, /The known ones are failures, within, duration/],
  [{ tls: { ...certificate, requireControll: true } }, /"tls.requireControl"/],
])("an unknown option is reported, and the server works: %#", async ([options, message]) => {
  const { ftp, log } = await startSession(options);
  await ftp.expect("NOOP", 200);
  expect(warnings(log)).toEqual([expect.stringMatching(message)]);
});

test("Node's TLS options, address maps and the fields of a class pass", async () => {
  class Counter {
    count = 0;
  }
  const { log } = await startSession({
    tls: { ...certificate, minVersion: "TLSv1.2", sessionTimeout: 60, requestCert: false, honorCipherOrder: true },
    passive: { address: { "127.0.0.1": "127.0.0.1" } },
    hooks: new Counter(),
    absent: undefined,
  });
  expect(warnings(log)).toEqual([]);
});

test("an unknown event is reported", async () => {
  const { server, log } = await startSession();
  server.on("STOR", () => {}).on("fileRecieved", () => {});
  expect(warnings(log)).toEqual(
    [/Use "fileReceived"/, /mean "fileReceived"/].map((text) => expect.stringMatching(text)),
  );
});

test("without a logger it is a process warning, also when the options then throw", async () => {
  const warned = once(process, "warning");
  expect(() => createServer({ anonymous: true })).toThrow("needs an authenticator");
  expect(await warned).toMatchObject([
    { code: "HAWSER_UNKNOWN_NAME", message: expect.stringContaining("anonymousUser") },
  ]);
});
