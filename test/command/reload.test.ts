import { randomBytes, X509Certificate } from "node:crypto";
import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { sendSome } from "../server/suites/uploads.js";
import { certificate, makeCertificate } from "../support/certificate.js";
import { isRunning, loginCode, startConfigured } from "../support/hawser.js";
import { freePort, freePorts } from "../support/ports.js";
import { RawClient } from "../support/raw-client.js";
import { eventually } from "../support/waiting.js";

const users = (...names) =>
  `users: [${names.map((name) => `{ name: ${name}, password: pw, home: home, permissions: elrw }`).join(", ")}]\n`;

async function start(yaml, options) {
  const server = await startConfigured(yaml, options);
  const ends = ({ msg }) => /^Reload(ed|ing failed)/.test(msg);
  let count = 0;
  function reload(change = (text) => text) {
    writeFileSync(server.config, change(readFileSync(server.config, "utf8")));
    server.child.kill("SIGHUP");
    return server.logged(ends, ++count);
  }
  return Object.assign(server, { reload });
}

describe.each(["workers: 2", "concurrency: async"])("with %s", (processes) => {
  test("a reload refuses no connection and cuts no transfer, and a removed user loses access", async () => {
    const server = await start(`${processes}\nbanner: Old\n${users("ada", "bob")}`);
    const oldWorkers = server.workers();
    const [busy, idle, bob, late] = [
      await server.logIn("ada", "pw"),
      await server.logIn("ada", "pw"),
      await server.logIn("bob", "pw"),
      await server.connect(),
    ];
    const data = await sendSome(busy, "STOR f", "half");
    const reloading = server.reload((text) => text.replace("Old", "New").replace(/users.*\n/, users("ada")));
    let done = false;
    void reloading.then(() => (done = true));
    while (!done) expect(await loginCode(server, "ada", "pw")).toBe(230);
    await eventually(async () => {
      const ftp = await server.connect();
      ftp.destroy();
      expect(ftp.greeting.text).toBe("220 New");
    });
    await bob.expectNext(421);
    await late.expect("USER bob", 331);
    late.send("PASS pw");
    data.end(" and half");
    await busy.expectNext(226);
    expect(await idle.text("RETR f")).toBe("half and half");
    await late.expectNext(530);
    for (const ftp of [busy, idle, late]) await ftp.expect("QUIT", 221);
    await eventually(() => expect(oldWorkers.filter(isRunning)).toEqual([]));
  });

  test("limits stay exact, and old workers close idle connections in the end", async () => {
    const server = await start(`${processes}\nreloadTimeout: 0\nlimits: { connections: 2 }\n${users("ada")}`);
    const [busy, idle] = [await server.logIn("ada", "pw"), await server.logIn("ada", "pw")];
    const data = await sendSome(busy, "STOR f", "half");
    await server.reload();
    await idle.expectNext(421);
    const greetings = await Promise.all([1, 2, 3].map(async () => (await server.connect()).greeting.code));
    expect(greetings.sort()).toEqual([220, 421, 421]);
    data.end();
    await busy.expectNext(226);
  });

  test("a broken configuration is reported, and the old one stays", async () => {
    const server = await start(`${processes}\n${users("ada")}`);
    const [original, workers] = [readFileSync(server.config, "utf8"), server.workers()];
    for (const [text, reason] of [
      ["wrokers: 2", 'Did you mean "workers"'],
      ["removeCommands: [NONE]", '"NONE"'],
      ["stateDir: state", "takes a restart"],
    ]) {
      expect((await server.reload(() => `${original}${text}`)).reason).toContain(reason);
    }
    expect(await loginCode(server, "ada", "pw")).toBe(230);
    await eventually(() => expect(server.workers()).toEqual(workers));
  });

  test("a renewed certificate is picked up by itself, once its key is there too", async () => {
    const files = { "cert.pem": certificate.cert, "key.pem": certificate.key };
    const server = await start(`${processes}\ntls: { cert: cert.pem, key: key.pem }\n${users("ada")}`, { files });
    const renewed = await makeCertificate();
    writeFileSync(join(server.folder, "cert.pem"), renewed.cert);
    await server.logged(({ msg }) => msg.includes("old one stays"));
    writeFileSync(join(server.folder, "key.pem"), renewed.key);
    await server.logged(({ msg }) => msg === "Certificate reloaded");
    const ftp = await eventually(() => server.logIn("ada", "pw", { tls: true, tlsOptions: { ca: renewed.cert } }));
    expect(ftp.socket.getPeerCertificate().fingerprint256).toBe(new X509Certificate(renewed.cert).fingerprint256);
  });
});

test("a reload reopens the log, and may change the listeners and the number of workers", async () => {
  const [server, port] = [await start(`workers: 2\n${users("ada")}`), await freePort()];
  const log = join(server.folder, "log");
  const untilLogged = (text) => eventually(() => expect(readFileSync(log, "utf8")).toContain(text));
  writeFileSync(
    server.config,
    `listen: { host: 127.0.0.1, port: ${port} }\nworkers: 1\nlog: { file: log }\n${users("ada")}`,
  );
  server.child.kill("SIGHUP");
  await untilLogged("Reloaded");
  const ftp = await RawClient.connect(port);
  await eventually(() => expect(server.workers()).toHaveLength(1));
  renameSync(log, `${log}.1`);
  server.child.kill("SIGHUP");
  await untilLogged("Reloaded");
  await ftp.logIn("ada", "pw");
  await untilLogged("Logged in");
});

test("a hung worker is replaced, and its slot, port and reservation come back", async () => {
  const { from, to } = await freePorts(1);
  const account = "anonymous: { home: home, permissions: elrw, quota: 100000, maxConnections: 2 }";
  const server = await start(`workers: 1\nhangTimeout: 2s\npassive: { ports: ${from}-${to} }\n${account}`);
  await sendSome(await server.logIn(), "STOR f", randomBytes(90_000));
  await (await server.logIn()).passivePort();
  process.kill(server.workers()[0], "SIGSTOP");
  await server.logged(({ cause }) => cause === "it hung");
  await server.logged(({ msg }) => msg === "A new worker is listening");
  await (await server.logIn()).upload("STOR f", randomBytes(100_000));
  expect(await loginCode(server, "ftp", "")).toBe(230);
});

test("a reload looks only at the homes that are new, since the disk of another may hang", async () => {
  const server = await start(`workers: 1\n${users("ada")}`, { files: { "other/": "" } });
  renameSync(join(server.folder, "home"), join(server.folder, "away"));
  const adding = (home) => (text) =>
    text.replace("users: [", `users: [{ name: ${home}, password: pw, home: ${home} }, `);
  await server.reload(adding("other"));
  expect(await loginCode(server, "other", "pw")).toBe(230);
  await server.reload(adding("missing"));
  await server.logged(({ reason = "" }) => /Cannot use .*missing/.test(reason));
});
