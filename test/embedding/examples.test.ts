import { createHmac, randomBytes } from "node:crypto";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checksum, MIB } from "../support/bytes.js";
import { openClient } from "../support/client.js";
import { checksums, makeFolder } from "../support/folders.js";
import { CHECKOUT, untilOutput } from "../support/hawser.js";
import { startHttp } from "../support/http.js";
import { launch, succeed } from "../support/processes.js";
import { startServer } from "../support/server.js";

const cwd = join(CHECKOUT, "examples");
const runExample = (...args) => succeed(process.execPath, args, { cwd });

async function serveExample(name, argument, env) {
  const running = launch(process.execPath, [name, argument, 0], { cwd, env: { NO_COLOR: "1", ...env } });
  const [, port] = await untilOutput(running, (text) => /port (\d+)\n/.exec(text));
  return {
    running,
    open: (user = "ada", password = "secret") => openClient(`ftp://127.0.0.1:${port}`, { user, password }),
  };
}

test.each(["basic-server.js", "cluster.js"])("%s serves, and ends by itself once closed", async (name) => {
  const { running, open } = await serveExample(name, makeFolder({ f: "x" }));
  expect(String(await (await open()).read("f"))).toBe("x");
  running.child.kill("SIGTERM");
  expect(await running.ended).toBe(0);
});

test("custom-command.js", async () => expect(await runExample("custom-command.js")).toBe("0 1 2 3 4\n"));

test("in-a-test.js", async () => expect(await runExample("--test", "in-a-test.js")).toMatch(/pass 1\n.* fail 0\n/));

test("server-to-server.js", async () => {
  const [from, to] = [await startServer({ files: { f: randomBytes(3 * MIB) } }), await startServer()];
  await runExample("server-to-server.js", ...[from, to].map(({ port }) => `ftp://127.0.0.1:${port}`), "f");
  expect(checksums(to.home)).toEqual(checksums(from.home));
});

test("http-gateway.js", async () => {
  const stored = new Map();
  const { url } = await startHttp(({ method, url: path, body }) => {
    if (path === "/")
      return [
        200,
        [...stored].map(([name, { length }]) => ({ name: decodeURI(name.slice(1)), size: length, modified: 0 })),
      ];
    if (method === "PUT") stored.set(path, body);
    return stored.has(path) ? [200, method === "GET" ? stored.get(path) : ""] : [404];
  });
  const ftp = await (await serveExample("http-gateway.js", url)).open();
  const content = Buffer.from(randomBytes(2 * MIB).toString("hex"));
  await ftp.upload(content, "a b");
  expect([await ftp.names(), checksum(await ftp.read("a b"))]).toEqual([["a b"], checksum(content)]);
  await expect(ftp.read("missing")).rejects.toThrow("550");
});

test("custom-authenticator.js", async () => {
  const root = makeFolder();
  const { open } = await serveExample("custom-authenticator.js", root, { CAMERA_SECRET: "s" });
  await (
    await open("camera-7", createHmac("sha256", "s").update("camera-7").digest("base64url"))
  ).upload(Buffer.from("x"), "f");
  await expect(open("camera-8", "guess")).rejects.toThrow("530");
  expect(readdirSync(root, { recursive: true })).toEqual(["camera-7", "camera-7/f"]);
});

test("upload-events.js", async () => {
  const home = makeFolder();
  const { running, open } = await serveExample("upload-events.js", home);
  const ftp = await open();
  await expect(ftp.upload(Buffer.from("%PDF-"), "a.exe")).rejects.toThrow("553");
  await expect(ftp.upload(Buffer.from("MZ"), "a.pdf")).rejects.toThrow("not a PDF");
  await ftp.upload(Buffer.from("%PDF-1"), "b.pdf");
  await untilOutput(running, (text) => text.includes('{"user":"ada","path":"/b.pdf","bytes":6}'));
  expect(readdirSync(home)).toEqual(["b.pdf"]);
});
