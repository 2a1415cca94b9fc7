import { X509Certificate } from "node:crypto";
import { join } from "node:path";
import { expect, test } from "vitest";
import { certificate, makeCertificate } from "../support/certificate.js";
import { makeFolder } from "../support/folders.js";
import { certificateFiles, hawser, startHawser } from "../support/hawser.js";
import { freePorts } from "../support/ports.js";

async function expectOneLine(flags, message) {
  const { status, stderr } = await hawser(["-i", "127.0.0.1", "-p", 0, ...flags]);
  expect(stderr).toMatch(/^hawser: .*\n$/);
  expect(stderr).toContain(message);
  expect(status).toBe(1);
}

test.each([
  [["--wrte"], "Did you mean --write?"],
  [["-p", "70000"], "from 0 to 65535"],
  [["-r", "9-1"], "FROM-TO"],
  [["-d", "/no/such/folder"], "no such file or directory"],
  [["-d", process.execPath], "not a directory"],
  [["-u", "ada"], "--password"],
  [["-n", "0.0.0.0"], "NAT address"],
  [["--encoding", "klingon"], '"klingon" is unknown'],
  [["--memory", "--workers", "2"], "one process"],
  [["--certfile", "/no/such.pem"], "Cannot read the certificate"],
])("%j gets one clear line", (flags, message) => expectOneLine(flags, message));

test("a certificate without its key gets one clear line", async () => {
  const { cert } = certificateFiles();
  const otherKey = join(makeFolder({ key: (await makeCertificate()).key }), "key");
  await expectOneLine(["--certfile", cert], "holds no unencrypted private key");
  await expectOneLine(["--certfile", cert, "--keyfile", otherKey], "does not belong");
});

test.each(["async", "pre-fork"])("a taken port gets one clear line under %s", async (model) => {
  const { port } = await startHawser(["--concurrency", "async"]);
  await expectOneLine(["-p", port, "--concurrency", model], `port ${port}: address already in use`);
});

test("by default the login is anonymous and read-only", async () => {
  const server = await startHawser([], { files: { f: "x" } });
  const ftp = await server.logIn();
  expect(await ftp.text("RETR f")).toBe("x");
  await ftp.expectRefusal("STOR g", 550);
  expect(server.log()[0].msg).toBe(`Sharing ${server.home} with anonymous, read-only`);
});

test("flags reach the server", async () => {
  const { from, to } = await freePorts(2);
  const flags = ["-u", "ada", "-P", "007", "--banner", "Hi", "-n", "127.0.0.1=203.0.113.7", "-r", `${from}-${to}`];
  const server = await startHawser(
    [...flags, "--timeout", "1.5", "--encoding", "latin1", "--permit-foreign-addresses"],
    { files: { é: "" } },
  );
  const ftp = await server.logIn("ada", "007");
  expect(ftp.greeting.text).toBe("220 Hi");
  expect(await ftp.expect("PASV", 227)).toContain("(203,0,113,7,");
  expect([from, to]).toContain(await ftp.passivePort());
  expect(await ftp.download("NLST")).toEqual(Buffer.from("é\r\n", "latin1"));
  await ftp.expect(`EPRT |1|127.0.0.2|${(await ftp.listen("127.0.0.2")).port}|`, 200);
  await ftp.expectNext(421);
});

test("--memory shows every connection the same files", async () => {
  const server = await startHawser(["--memory", "-w"]);
  await (await server.logIn()).upload("STOR f", "kept");
  for (let round = 0; round < 5; round++) expect(await (await server.logIn()).text("RETR f")).toBe("kept");
});

test("--tls alone makes one certificate for all workers, and prints its fingerprint", async () => {
  const server = await startHawser(["--tls", "--workers", 2]);
  const { fingerprint } = await server.logged(({ startup }) => startup === "certificate");
  const first = await server.logIn("ftp", "", { tls: true, tlsOptions: { rejectUnauthorized: false } });
  const made = new X509Certificate(first.socket.getPeerCertificate().raw);
  expect(made.fingerprint256).toBe(fingerprint);
  // Stopping one worker at a time sends a connection to the other.
  for (const worker of server.workers()) {
    process.kill(worker, "SIGSTOP");
    const tlsOptions = { rejectUnauthorized: false, session: first.session };
    const next = await server
      .logIn("ftp", "", { tls: true, tlsOptions })
      .finally(() => process.kill(worker, "SIGCONT"));
    expect(next.socket.isSessionReused()).toBe(true);
  }
});

test("one PEM file may hold key and certificate", async () => {
  const both = join(makeFolder({ both: `${certificate.key}\n${certificate.cert}` }), "both");
  const server = await startHawser(["--tls", "--certfile", both, "--workers", 1]);
  expect((await server.logIn("ftp", "", { tls: true })).socket.authorized).toBe(true);
});
