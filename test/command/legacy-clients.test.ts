import { chmodSync, readdirSync, readFileSync, statSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checksums, makeFolder } from "../support/folders.js";
import { onEachWorker, startConfigured, startHawser } from "../support/hawser.js";
import { freePort } from "../support/ports.js";
import { succeed } from "../support/processes.js";
import { needs, skipOrFail } from "../support/programs.js";

const ANONYMOUS = "anonymous: { home: home, permissions: elrw }";

function lftp(port, script) {
  const settings = "set cmd:fail-exit yes; set net:max-retries 1; set file:charset utf-8; set ftp:charset cp1251";
  return succeed("lftp", ["--norc", "-c", `${settings}; open 127.0.0.1:${port}; ${script}`], {
    env: { LC_ALL: "C.UTF-8" },
  });
}

test("lftp, which doubles 0xFF, and curl, which does not, mean the same cp1251 names", async (context) => {
  needs(context, "lftp");
  needs(context, "curl");
  const { port, home } = await startHawser(["-w", "--workers", 1, "--encoding", "cp1251"]);
  const [local, back] = [makeFolder({ "баня/я.txt": "1", "баня/яя": "2", "баня/синяя": "3" }), makeFolder()];
  await lftp(port, `mirror -R ${local} /`);
  await lftp(port, `mirror / ${back}`);
  expect([checksums(home), checksums(back)]).toEqual([checksums(local), checksums(local)]);
  expect(await lftp(port, "cd баня; quote PWD")).toContain('"/баня"');
  const url = `ftp://127.0.0.1:${port}`;
  expect(await succeed("curl", ["-sS", `${url}/%E1%E0%ED%FF/%FF%FF`])).toBe("2");
  for (const name of ["%FF", "%F1%E8%ED%FF%FF"]) await succeed("curl", ["-sS", "-T", "-", `${url}/${name}`]);
  expect(readdirSync(home).sort()).toEqual(["баня", "синяя", "я"]);
});

test.for([
  "set ftp:use-site-utime2 yes",
  "set ftp:use-site-utime2 no; set ftp:use-site-utime yes",
  "set ftp:use-site-utime2 no; set ftp:use-site-utime no; set ftp:use-mdtm-overloaded yes",
])("lftp keeps a file's time without MFMT: %s", async (settings, context) => {
  needs(context, "lftp");
  const { port, folder } = await startConfigured("workers: 1\nanonymous: { home: home, permissions: elrwT }");
  const [file, time] = [join(makeFolder({ "a b": "x" }), "a b"), new Date("2024-01-02T03:04:05Z")];
  utimesSync(file, time, time);
  await lftp(port, `set ftp:use-feat no; ${settings}; put "${file}"`);
  expect(statSync(join(folder, "home/a b")).mtime).toEqual(time);
});

test("every worker connects from active.sourcePort, at the same time", async () => {
  const sourcePort = await freePort();
  const server = await startConfigured(`workers: 2\nactive: { sourcePort: ${sourcePort} }\n${ANONYMOUS}`);
  await expect.poll(() => server.workers().length).toBe(2);
  const clients = await onEachWorker(server, () => server.logIn("anonymous", "guest", { active: true }));
  const sockets = await Promise.all(clients.map((ftp, at) => ftp.begin(`STOR ${at}`)));
  expect(sockets.map(({ remotePort }) => remotePort)).toEqual([sourcePort, sourcePort]);
  for (const socket of sockets) socket.end("x");
  for (const ftp of clients) await ftp.expectNext(226);
});

test("port 20 without the privilege gives 425, and the log names the remedy", async (context) => {
  const start = () => Number(readFileSync("/proc/sys/net/ipv4/ip_unprivileged_port_start", "utf8"));
  if (process.platform !== "linux" || start() <= 20) skipOrFail(context, "It needs a Linux that reserves port 20.");
  const runAs = process.getuid() === 0 ? "runAs: nobody" : "";
  const server = await startConfigured(`workers: 1\n${runAs}\nactive: { sourcePort: 20 }\n${ANONYMOUS}`);
  chmodSync(server.folder, 0o755);
  const ftp = await server.logIn("anonymous", "guest", { active: true });
  await ftp.prepare();
  await ftp.expect("LIST", 150);
  await ftp.expectNext(425);
  expect((await server.logged(({ sourcePort }) => sourcePort === 20)).reason).toContain("ip_unprivileged_port_start");
});
