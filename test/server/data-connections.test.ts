import { once } from "node:events";
import { describe, expect, test } from "vitest";
import { freePorts, privilegedListener } from "../support/ports.js";
import { readAll } from "../support/raw-client.js";
import { startServer, startSession } from "../support/server.js";
import { closed } from "../support/waiting.js";

const files = { f: "line\n" };
const hostPort = (host, port) => `${host.replaceAll(".", ",")},${port >> 8},${port & 255}`;

async function pasv(ftp) {
  const numbers = /^227 [^(\d]+\((\d+(?:,\d+){5})\)\.?$/.exec(await ftp.expect("PASV", 227))[1].split(",");
  return { host: numbers.slice(0, 4).join("."), port: numbers[4] * 256 + Number(numbers[5]) };
}

async function expectFile(ftp, data, content = files.f) {
  expect(String(await readAll(await data))).toBe(content);
  await ftp.expectNext(226);
}

describe("passive", () => {
  test("the connection may come after the 150", async () => {
    const { ftp } = await startSession({ files });
    const { port } = await pasv(ftp);
    await ftp.expect("RETR f", 150);
    await expectFile(ftp, ftp.dial(port));
  });

  test("a connection that comes early gets the state of the command", async () => {
    const { ftp } = await startSession({ files, client: { tls: true } });
    const data = await ftp.dial(await ftp.passivePort());
    await ftp.expect("TYPE A", 200);
    await ftp.expect("PROT C", 200);
    await ftp.expect("RETR f", 150);
    await expectFile(ftp, data, "line\r\n");
  });

  test("a whole upload may arrive before its command", async () => {
    const { ftp } = await startSession();
    await once((await ftp.dial(await ftp.passivePort())).end("early"), "finish");
    ftp.send("STOR f");
    expect(await ftp.codes(2)).toEqual([150, 226]);
    expect(await ftp.text("RETR f")).toBe("early");
  });

  test("a range of two ports never leaks one, and says 425 when both are taken", async () => {
    const ports = await freePorts(2);
    const { ftp, logIn } = await startSession({ files, passive: { ports } });
    const [second, third] = [await logIn(), await logIn()];
    for (let round = 0; round < 10; round++) expect([ports.from, ports.to]).toContain((await pasv(ftp)).port);
    await pasv(second);
    await third.expect("PASV", 425);
    await second.expect("RETR missing", 550);
    for (let round = 0; round < 10; round++) expect(await third.text("RETR f")).toBe(files.f);
  });

  test("a connection that never comes ends in 425 and closes the port", async () => {
    const { ftp } = await startSession({ files, limits: { dataConnectTimeout: 300 } });
    const port = await ftp.passivePort();
    ftp.send("RETR f");
    expect(await ftp.codes(2)).toEqual([150, 425]);
    await expect(ftp.dial(port)).rejects.toThrow("ECONNREFUSED");
  });

  test("listeners are used again, and drop what connects between leases", async () => {
    const { ftp } = await startSession({ files });
    const ports = [];
    for (let round = 0; round < 40; round++) {
      const data = await ftp.dial(ports[ports.push(await ftp.passivePort()) - 1]);
      await ftp.expect("RETR f", 150);
      await expectFile(ftp, data);
    }
    expect(new Set(ports).size).toBeLessThan(12);
    expect(await readAll(await ftp.dial(ports.at(-1)))).toHaveLength(0);
  });

  test.each([
    ["203.0.113.7", "203.0.113.7"],
    [{ "127.0.0.1": "203.0.113.8" }, "203.0.113.8"],
    [{ "127.0.0.9": "203.0.113.8" }, "127.0.0.1"],
  ])("the NAT address %j is announced as %s", async (address, announced) => {
    const { ftp } = await startSession({ passive: { address } });
    expect((await pasv(ftp)).host).toBe(announced);
  });

  test("after EPSV ALL the other commands are refused", async () => {
    const { ftp } = await startSession({ files });
    const { port } = await ftp.listen();
    for (const line of ["EPSV 2", "EPSV 3", "EPRT |3|127.0.0.1|5000|"])
      expect(await ftp.expect(line, 522)).toContain("(1)");
    await ftp.expect("EPSV x", 501);
    await ftp.expect("EPSV ALL", 200);
    for (const command of ["PASV", `PORT ${hostPort("127.0.0.1", port)}`, `EPRT |1|127.0.0.1|${port}|`])
      await ftp.expect(command, 501);
    expect(await ftp.text("RETR f")).toBe(files.f);
  });
});

test("one dual-stack listener serves IPv4 and IPv6 in both modes", async () => {
  const { logIn } = await startServer({ files, listen: { host: "::" } });
  for (const host of ["127.0.0.1", "::1"]) {
    for (const active of [false, true]) expect(await (await logIn({ host, active })).text("RETR f")).toBe(files.f);
  }
  expect((await pasv(await logIn())).host).toBe("127.0.0.1");
  await (await logIn({ host: "::1" })).expect("PASV", 425);
});

test("PORT to a port that refuses ends in 425", async () => {
  const { ftp } = await startSession({ files });
  const { port, listener } = await ftp.listen();
  await ftp.expect(`PORT ${hostPort("127.0.0.1", port)}`, 200);
  listener.close();
  ftp.send("RETR f");
  expect(await ftp.codes(2)).toEqual([150, 425]);
});

describe("a foreign address", () => {
  test("cannot take a passive port, which goes on waiting", async () => {
    const { ftp } = await startSession({ files });
    const port = await ftp.passivePort();
    await closed((await ftp.dial(port, { localAddress: "127.0.0.2" })).resume());
    await ftp.expect("RETR f", 150);
    await expectFile(ftp, ftp.dial(port));
  });

  test("cannot be named by PORT or EPRT", async () => {
    const { ftp } = await startSession({ files });
    const { port } = await ftp.listen("127.0.0.2");
    await ftp.expect(`PORT ${hostPort("127.0.0.2", port)}`, 501);
    await ftp.expect(`EPRT |1|127.0.0.2|${port}|`, 501);
    await ftp.expect("RETR f", 425);
  });

  test("works both ways where permitted", async () => {
    const { ftp } = await startSession({ files, permitForeignAddresses: true });
    const { port, accepted } = await ftp.listen("127.0.0.2");
    await ftp.expect(`PORT ${hostPort("127.0.0.2", port)}`, 200);
    await ftp.expect("RETR f", 150);
    await expectFile(ftp, accepted);
    const data = await ftp.dial(await ftp.passivePort(), { localAddress: "127.0.0.2" });
    await ftp.expect("RETR f", 150);
    await expectFile(ftp, data);
  });
});

test("a privileged port is refused unless permitted", async (context) => {
  const { ftp } = await startSession({ files });
  const { ftp: permitted } = await startSession({ files, permitPrivilegedPorts: true });
  const { port, accepted } = await privilegedListener(context, permitted);
  await ftp.expect(`PORT ${hostPort("127.0.0.1", port)}`, 501);
  await permitted.expect(`PORT ${hostPort("127.0.0.1", port)}`, 200);
  await permitted.expect("RETR f", 150);
  await expectFile(permitted, accepted);
});
