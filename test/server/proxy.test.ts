import { randomBytes } from "node:crypto";
import { readFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checksum, MIB } from "../support/bytes.js";
import { openClient } from "../support/client.js";
import { makeFolder } from "../support/folders.js";
import { freePorts } from "../support/ports.js";
import { launch } from "../support/processes.js";
import { needs } from "../support/programs.js";
import { readAll } from "../support/raw-client.js";
import { startServer } from "../support/server.js";
import { closed, eventually } from "../support/waiting.js";

const HEADER = "PROXY TCP4 192.0.2.1 192.0.2.9 1111 21\r\n";
const trustedProxies = ["127.0.0.1"];

const converse = async (port, text, localAddress) =>
  String(await readAll(connect({ port, host: "127.0.0.1", localAddress }).end(text)));

test.for([
  ["send-proxy", "ftp"],
  ["send-proxy-v2", "ftpes"],
  ["send-proxy", "ftps"],
])("behind HAProxy with %s, %s:// sees the client's own address", async ([option, scheme], context) => {
  needs(context, "haproxy");
  const { from, to } = await freePorts(5);
  const listen = { port: from, implicitTls: scheme === "ftps" };
  const { eventsOf } = await startServer({ trustedProxies, listen, passive: { ports: { from: from + 1, to } } });
  // With no port, the server line keeps the one that the client dialled.
  const lines = [
    "global",
    "maxconn 100",
    "listen ftp",
    "mode tcp",
    `bind 127.0.0.2:${from}-${to}`,
    `server one 127.0.0.1 source 127.0.0.1 ${option}`,
  ];
  const folder = makeFolder({
    cfg: `${[...lines, ...["connect", "client", "server"].map((what) => `timeout ${what} 20s`)].join("\n")}\n`,
  });
  launch("/usr/sbin/haproxy", ["-db", "-f", join(folder, "cfg")]);
  const options = { localAddress: "127.0.0.3", tls: { servername: "localhost" } };
  const ftp = await eventually(() => openClient(`${scheme}://127.0.0.2:${from}`, options));
  for (const content of [randomBytes(3 * MIB), Buffer.alloc(0), Buffer.from("x")]) {
    await ftp.upload(content, "f");
    expect(checksum(await ftp.read("f"))).toBe(checksum(content));
  }
  expect((await ftp.command("PASV")).text).toContain("(127,0,0,2,");
  expect(eventsOf("fileReceived")[0].address).toBe("127.0.0.3");
});

test("a header is needed from a trusted address, and means nothing from any other", async () => {
  const { port, eventsOf } = await startServer({ trustedProxies, deny: ["192.0.2.2"] });
  expect(await converse(port, `${HEADER}NOOP\r\n`)).toMatch(/^220 .*\r\n200 /);
  expect(await converse(port, "PROXY UNKNOWN\r\n")).toMatch(/^220 /);
  expect(await converse(port, HEADER, "127.0.0.2")).toMatch(/\n500 /);
  expect(await converse(port, HEADER.replace("2.1", "2.2"))).toMatch(/^421 /);
  for (const text of ["NOOP\r\n", "PROXY TCP4 ::1 ::1 1 1\r\n", "PROXY ".padEnd(200, "x"), "PRO"])
    expect(await converse(port, text)).toBe("");
  expect(eventsOf("connect").map(({ address }) => address)).toEqual(["192.0.2.1", "127.0.0.1", "127.0.0.2"]);
});

test("a data connection through the proxy must be the same client's", async () => {
  const server = await startServer({ trustedProxies });
  const ftp = await server.connect({ preamble: HEADER });
  await ftp.logIn();
  const port = await ftp.passivePort();
  await closed((await ftp.dial(port)).end(`${HEADER.replace("2.1", "2.7")}theirs`).resume());
  (await ftp.dial(port)).end(`${HEADER}ours`);
  await ftp.expect("STOR f", 150);
  await ftp.expectNext(226);
  expect(readFileSync(join(server.home, "f"), "utf8")).toBe("ours");
});

test("the passive address may be a name", async () => {
  const ftp = await (
    await startServer({ passive: { address: "localhost" }, listen: { host: "127.0.0.2" } })
  ).logIn({ host: "127.0.0.2" });
  expect(await ftp.expect("PASV", 227)).toContain("(127,0,0,1,");
});
