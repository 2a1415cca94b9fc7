import { once } from "node:events";
import { chmodSync, readFileSync, statSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { certificate, makeCertificate } from "../support/certificate.js";
import { configured, hawser, loginCode, MAIN, onEachWorker, serving, startConfigured } from "../support/hawser.js";
import { launch } from "../support/processes.js";
import { skipOrFail } from "../support/programs.js";
import { RawClient } from "../support/raw-client.js";
import { eventually } from "../support/waiting.js";

const ada = (more = "") => `users: [{ name: ada, password: secret, home: home, permissions: elrw, ${more} }]\n`;
const QUICK = "limits: { failedLoginDelay: 0 }\n";

test.each([[["check"]], [[]]])("hawser %j reports every mistake on a line of its own", async (command) => {
  const { folder } = configured("wrokers: 2\nlimits:\n  idleTimeout: soon\n");
  const { status, stderr } = await hawser([...command, "-c", "hawser.yaml"], { cwd: folder });
  expect(status).toBe(1);
  expect(stderr.split("\n")).toEqual([
    'hawser: hawser.yaml:1: wrokers: Unknown key. Did you mean "workers"?',
    'hawser: hawser.yaml:3: limits.idleTimeout: Give a time, as in 30s, 5m or 1h 30m, not "soon".',
    "",
  ]);
});

test("check accepts a valid file, and warns of a missing home in the users file", async () => {
  const { config } = configured("usersFile: u.yaml", { "u.yaml": "- name: a\n  password: x\n  home: gone" });
  const { status, stdout, stderr } = await hawser(["check", "-c", config]);
  expect([status, stdout]).toEqual([0, `${config} is valid.\n`]);
  expect(stderr).toMatch(/warning: .*u.yaml:3: \[0\].home: .*gone: no such file/);
});

test("several listeners serve, and a client certificate logs in", async () => {
  const bob = await makeCertificate("bob");
  const { config } = configured(
    `listen: [{ host: 127.0.0.1, port: 0 }, { host: 127.0.0.1, port: 0, implicitTls: true }]
workers: 1
tls: { cert: c.pem, key: k.pem, ca: ca.pem, clientCertificates: optional }
users: [{ name: bob, certificate: bob, home: home }]
${QUICK}`,
    { "c.pem": certificate.cert, "k.pem": certificate.key, "ca.pem": bob.cert, "home/f": "x" },
  );
  const server = await serving(launch(process.execPath, [MAIN, "-c", config]));
  const { port } = await server.logged(({ startup }) => startup === "listening", 2);
  expect(await loginCode(server, "bob", "x")).toBe(530);
  const ftp = await RawClient.connect(port, { implicit: true, tlsOptions: bob });
  if ((await ftp.ask("USER bob")).code === 331) await ftp.expect("PASS x", 230);
  expect(await ftp.text("RETR f")).toBe("x");
});

test("login sources are chained, and the endpoint never sees a local user's password", async () => {
  const seen = [];
  const endpoint = createServer((request, response) => {
    seen.push(request.headers["x-key"]);
    response.setHeader("content-type", "application/json").end('{ "name": "eve" }');
  });
  await once(endpoint.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => endpoint.close().closeAllConnections());
  const url = `http://127.0.0.1:${endpoint.address().port}/`;
  const server = await startConfigured(
    `workers: 1\n${ada()}anonymous: { home: home }\nhttpAuth: { url: "${url}", headers: { x-key: 007 }, defaults: { home: other } }`,
    { files: { "other/f": "x" } },
  );
  await server.logIn("ada", "secret");
  await server.logIn();
  expect(await (await server.logIn("eve", "pw")).text("RETR f")).toBe("x");
  expect(seen).toEqual(["007"]);
});

test("the log goes to a file, with a prefix", async () => {
  const { config, folder } = configured(
    `listen: { host: 127.0.0.1, port: 0 }\nworkers: 1\n${ada()}log: { file: h.log, prefix: "<{user}@{address}>" }`,
    { "h.log": "earlier\n" },
  );
  const running = launch(process.execPath, [MAIN, "-c", config]);
  const logged = (pattern) => eventually(() => pattern.exec(readFileSync(join(folder, "h.log"), "utf8"))[1]);
  const port = await logged(/^earlier\n[^]*Listening on ftp:\/\/127.0.0.1:(\d+) /);
  await (await RawClient.connect(Number(port))).logIn();
  expect(await logged(/INFO: (.*) Connected/)).toBe("<-@127.0.0.1>");
  expect(await logged(/INFO: (.*) Logged in/)).toBe("<ada@127.0.0.1>");
  expect(running.stdout).toBe("");
});

test.for(["workers: 2", "concurrency: async"])("runAs gives up root with %s", async (model, context) => {
  if (process.getuid() !== 0) skipOrFail(context, "Changing user needs root: sudo npm test");
  const server = await startConfigured(`${model}\nrunAs: nobody\n${ada()}`, { files: { "home/private": "x" } });
  chmodSync(server.folder, 0o755);
  chmodSync(join(server.folder, "home"), 0o777);
  chmodSync(join(server.folder, "home/private"), 0o660);
  const ftp = await server.logIn("ada", "secret");
  await ftp.upload("STOR f", "x");
  await ftp.expectRefusal("RETR private", 550);
  const { uid, gid } = statSync(join(server.folder, "home/f"));
  expect([uid, gid]).not.toContain(0);
  for (const pid of model.startsWith("workers") ? server.workers() : [server.pid]) {
    const status = readFileSync(`/proc/${pid}/status`, "utf8");
    expect(status).toMatch(new RegExp(`^Uid:(\\t${uid}){4}\\nGid:(\\t${gid}){4}\\n[^]*^Groups:\\t${gid} ?$`, "m"));
  }
  server.child.kill("SIGTERM");
  expect(await server.ended).toBe(0);
});

test("maxConnections holds over workers", async () => {
  const server = await startConfigured(`workers: 2\n${QUICK}${ada("maxConnections: 1")}`);
  const [, code] = await onEachWorker(server, (at) =>
    at === 0 ? server.logIn("ada", "secret") : loginCode(server, "ada", "secret"),
  );
  expect(code).toBeOneOf([421, 530]);
});

test("a quota holds over workers", async () => {
  const server = await startConfigured(`workers: 2\n${ada("quota: 1kB")}`);
  const [first, second] = await onEachWorker(server, () => server.logIn("ada", "secret"));
  await first.upload("STOR a", Buffer.alloc(600));
  await second.upload("STOR b", Buffer.alloc(600), 552);
  await second.upload("STOR c", Buffer.alloc(400));
});

test("failures on different workers add up to a ban", async () => {
  const server = await startConfigured(`workers: 2\n${QUICK}bans: { failures: 2, within: 1m, duration: 1h }\n${ada()}`);
  await onEachWorker(server, () => loginCode(server, "ada", "wrong", { localAddress: "127.0.0.2" }));
  const greeting = async (localAddress) => (await server.connect({ localAddress })).greeting.code;
  expect(await onEachWorker(server, () => greeting("127.0.0.2"))).toEqual([421, 421]);
  expect(await greeting("127.0.0.1")).toBe(220);
});

test("downloadRate is shared by workers", async () => {
  const server = await startConfigured(`workers: 2\n${ada("downloadRate: 1MB")}`, {
    files: { "home/f": Buffer.alloc(1e6) },
  });
  const clients = await onEachWorker(server, () => server.logIn("ada", "secret"));
  const start = performance.now();
  await Promise.all(clients.map((ftp) => ftp.download("RETR f")));
  // A floor only, which a slow machine cannot break. With a rate for each worker, it would take one second.
  expect(performance.now() - start).toBeGreaterThan(1500);
});
