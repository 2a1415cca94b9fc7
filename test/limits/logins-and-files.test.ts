import { hashPassword, httpAuthenticator, verifyPassword } from "@hawser/auth";
import { BOUNDS } from "@hawser/protocol";
import { expect, test } from "vitest";
import { configured, hawser } from "../support/hawser.js";
import { listenFor } from "../support/scripted-server.js";

test("passwordLength", async () => {
  const longest = "p".repeat(BOUNDS.passwordLength);
  const { stdout } = await hawser(["hash"], { input: `${longest}\n` });
  expect(await verifyPassword(longest, stdout.trim())).toBe(true);
  expect(await verifyPassword(`${longest}p`, stdout.trim())).toBe(false);
  await expect(hashPassword(`${longest}p`)).rejects.toThrow(`at most ${BOUNDS.passwordLength} bytes`);
  expect((await hawser(["hash"], { input: `${longest}p\n` })).stderr).toContain("longer than");
});

test("loginAnswerSize", async () => {
  let size = BOUNDS.loginAnswerSize;
  const answer = () => `HTTP/1.1 200 OK\r\nConnection: close\r\n\r\n${'{"home":"/srv"}'.padEnd(size)}`;
  const port = await listenFor((socket) => socket.once("data", () => socket.end(answer())));
  const authenticator = httpAuthenticator({ url: `http://127.0.0.1:${port}` });
  const logIn = () => authenticator.authenticate({ name: "ada", password: "secret", address: "127.0.0.1" });
  expect(await logIn()).toMatchObject({ name: "ada", home: "/srv" });
  size++;
  await expect(logIn()).rejects.toThrow("too long");
});

const check = (yaml) => hawser(["check", "-c", configured(yaml).config]);

test("configurationSize", async () => {
  const start = "anonymous: { home: home }\n#";
  expect((await check(start.padEnd(BOUNDS.configurationSize, "x"))).stderr).toBe("");
  expect((await check(start.padEnd(BOUNDS.configurationSize + 1, "x"))).stderr).toContain("larger than 8 MiB");
});

test("yamlAliases", async () => {
  const user = (at) => `  - { name: u${at}, password: x, home: ${at === 0 ? "&home home" : "*home"} }\n`;
  expect((await check(`users:\n${Array.from({ length: 1000 }, (_, at) => user(at)).join("")}`)).stderr).toBe("");
  const level = (at) =>
    `l${at}: &l${at} [${Array(10)
      .fill(at === 0 ? "x" : `*l${at - 1}`)
      .join()}]\n`;
  expect((await check(Array.from({ length: 12 }, (_, at) => level(at)).join(""))).stderr).toMatch(/alias/i);
});
