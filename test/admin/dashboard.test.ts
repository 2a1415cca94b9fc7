import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { chromium } from "playwright-core";
import { expect, onTestFinished, test } from "vitest";
import { sendSome } from "../server/suites/uploads.js";
import { MIB } from "../support/bytes.js";
import { loginCode } from "../support/hawser.js";
import { needs } from "../support/programs.js";
import { listenFor } from "../support/scripted-server.js";
import { eventually } from "../support/waiting.js";
import { startManaged, TOKEN } from "./support.js";

const HOSTILE = "<img src=x onerror=alert(1)>";

async function openPage(context, options) {
  needs(context, "chromium");
  const executablePath = execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
  const browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
  onTestFinished(() => browser.close());
  const page = await browser.newPage(options);
  page.setDefaultTimeout(20_000);
  return page;
}

async function signIn(page, token) {
  await page.locator("#token:focus").waitFor();
  await page.keyboard.type(`${token}\n`);
}

test("the dashboard shows a cluster at work, and acts on it", { timeout: 90_000 }, async (context) => {
  const account = "anonymous: { home: home, permissions: elrw, downloadRate: 200kB }";
  const server = await startManaged(`workers: 2\nusersFile: users.yaml\n${account}`, {
    files: { "home/big": Buffer.alloc(30 * MIB) },
  });
  const page = await openPage(context);
  const [requests, problems] = [[], []];
  page.on("request", (request) => requests.push(request.url())).on("pageerror", (error) => problems.push(error));
  const sees = (text, where = "body") => page.locator(where).getByText(text).first().waitFor();
  await page.goto(server.url);
  await signIn(page, "wrong");
  await sees("not the server's");
  await signIn(page, TOKEN);
  await sees("Nobody is connected.");

  const [reader, writer] = [await server.logIn(), await server.logIn("ftp", "", { localAddress: "127.0.0.2" })];
  (await reader.begin("RETR big")).resume();
  await writer.upload(`STOR ${HOSTILE}`, "x");
  await sendSome(writer, `STOR ${HOSTILE}`, "half");
  await loginCode(server, HOSTILE, "x");
  for (const table of ["#connections", "#uploads", "#failed-logins"]) await sees(HOSTILE, table);
  await sees(/kB\/s/, "#sent");
  expect([await page.locator("main img").count(), await page.locator("#workers tbody tr").count()]).toEqual([0, 2]);
  expect(Number(await page.locator("progress[value]").getAttribute("value"))).toBeGreaterThan(0);

  const end = page.locator("#connections tr", { hasText: "/big" }).getByRole("button", { name: "End" });
  await end.focus();
  await page.waitForResponse(/api\/connections/);
  await page.waitForResponse(/api\/connections/);
  await page.keyboard.press("Enter");
  await reader.expectNext(421);
  await page.locator("#connections tr", { hasText: "127.0.0.2" }).getByRole("button", { name: "Ban" }).click();
  await writer.expectNext(421);
  await page.getByRole("button", { name: "Lift 127.0.0.2" }).click();
  await sees("Nobody is banned.");

  await page.getByRole("button", { name: "Add a user" }).click();
  for (const text of ["ada", "pw", "/no/such"]) {
    await page.keyboard.type(text);
    await page.keyboard.press(text === "/no/such" ? "Enter" : "Tab");
  }
  await sees("/no/such", "#user-error");
  await page.getByLabel("Home").fill(join(server.folder, "home"));
  await page.keyboard.press("Enter");
  await sees("ada", "#users");
  expect(await loginCode(server, "ada", "pw")).toBe(230);

  await Promise.all(Array.from({ length: 60 }, () => server.connect()));
  await sees("Showing 50 of 60");
  await page.setViewportSize({ width: 375, height: 700 });
  await page.getByRole("button", { name: "Theme" }).click();
  await eventually(async () =>
    expect(
      await page.evaluate("[document.documentElement.scrollWidth, document.documentElement.dataset.theme]"),
    ).toEqual([375, "dark"]),
  );
  server.child.kill("SIGKILL");
  await sees("The server does not answer");
  expect([problems, requests.filter((url) => !url.startsWith(server.url) || url.includes(TOKEN))]).toEqual([[], []]);
});

test("another site's page cannot act, even beside a signed-in dashboard", { timeout: 60_000 }, async (context) => {
  const server = await startManaged("workers: 1\nanonymous: { home: home }");
  const page = await openPage(context);
  await page.goto(server.url);
  await signIn(page, TOKEN);
  await page.getByText("Live").waitFor();
  const port = await listenFor(
    (socket) => socket.end("HTTP/1.0 200 OK\r\ncontent-type: text/html\r\n\r\n<p>Another site"),
    "127.0.0.2",
  );
  await page.goto(`http://127.0.0.2:${port}`);
  const attempt = (options) =>
    page.evaluate(
      ([url, init]) =>
        fetch(url, init).then(
          ({ type }) => type,
          () => "blocked",
        ),
      [`${server.url}/api/bans`, { method: "POST", body: '{"address":"127.0.0.9"}', ...options }],
    );
  expect(await attempt({ mode: "no-cors", credentials: "include" })).toBe("opaque");
  expect(await attempt({ headers: { authorization: `Bearer ${TOKEN}`, "content-type": "application/json" } })).toBe(
    "blocked",
  );
  expect(await server.get("/api/bans")).toEqual([]);
});

test("saving a user who has no permissions gives them none", { timeout: 90_000 }, async (context) => {
  const files = { "users.yaml": "- { name: ada, password: pw, home: home, permissions: none }" };
  const server = await startManaged("concurrency: async\nusersFile: users.yaml", { files });
  const page = await openPage(context);
  await page.goto(server.url);
  await signIn(page, TOKEN);
  await page.locator("#users").getByRole("button", { name: "Change" }).click();
  await page.getByRole("button", { name: "Save" }).click();
  await page.getByText("ada was saved.").first().waitFor();
  expect((await server.get("/api/users")).users).toMatchObject([{ name: "ada", permissions: "" }]);
});
