// The packed libraries under Jest, TypeScript's CommonJS output and esbuild, as docs/bundling.md describes them.
import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { hashPassword } from "@hawser/auth";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { userEnvironment } from "../support/environment.js";
import { makeFolder } from "../support/folders.js";
import { CHECKOUT } from "../support/hawser.js";
import { run, succeed } from "../support/processes.js";

vi.setConfig({ testTimeout: 120_000 });

const TOOLS = [
  "@types/jest@30.0.0",
  "@types/node@20.19.43",
  "basic-ftp@6.2.6",
  "esbuild@0.28.2",
  "jest@30.5.2",
  "ts-jest@29.4.15",
  "typescript@5.9.3",
];
const ENTRY_POINTS = readdirSync(join(CHECKOUT, "packages")).flatMap((folder) => {
  const { name, exports } = JSON.parse(readFileSync(join(CHECKOUT, "packages", folder, "package.json"), "utf8"));
  return Object.keys(exports).map((subpath) => name + subpath.slice(1));
});

const cwd = mkdtempSync(join(tmpdir(), "hawser-tooling-"));
const write = (name, text) => writeFileSync(join(cwd, name), text);
const fixture = (name) => join(CHECKOUT, "test/fixtures/tooling", name);
const node = (...args) => succeed(process.execPath, args, { cwd });
const jest = (...args) => run(process.execPath, ["node_modules/jest/bin/jest.js", ...args], { cwd });

beforeAll(() => {
  const options = { cwd, env: userEnvironment(), timeout: 240_000 };
  execFileSync(process.execPath, [join(CHECKOUT, "scripts/pack.js"), cwd], options);
  const tarballs = readdirSync(cwd).map((name) => join(cwd, name));
  write("package.json", "{}");
  execFileSync("npm", ["install", "--prefer-offline", "--no-audit", "--no-fund", ...tarballs, ...TOOLS], options);
  for (const name of ["program.js", "server-module.js"]) cpSync(fixture(name), join(cwd, name));
}, 300_000);
afterAll(() => rmSync(cwd, { recursive: true }));

test("Node's require and import give the same copy", async () => {
  const script = `for (const name of ${JSON.stringify(ENTRY_POINTS)})
    import(name).then((imported) => imported === require(name) || console.log(name));`;
  expect(await node("-e", script)).toBe("");
});

test("Jest runs servers and clients with no configuration, and exits", async () => {
  const loads = `test.each(${JSON.stringify(ENTRY_POINTS)})("%s loads", (name) => void require(name));`;
  write("ftp.test.js", readFileSync(fixture("jest.cjs"), "utf8") + loads);
  const { status, stderr } = await jest("ftp.test.js");
  expect(status, `${stderr}`).toBe(0);
  expect(stderr).not.toMatch(/did not exit|failed to exit/);
});

const TYPED = `
  import { connect } from "@hawser/client";
  import type { Server } from "@hawser/server";
  import { startTestServer } from "@hawser/server/testing";

  async function roundTrip(): Promise<string> {
    const { url, server, close } = await startTestServer({ files: { "a.txt": "hi" } });
    // @ts-expect-error
    void (() => (server satisfies Server).on("nonsense", () => {}));
    const ftp = await connect(url);
    const text = String(await ftp.read("a.txt"));
    await ftp.close();
    await close();
    return text;
  }
`;

test("ts-jest's preset works", async () => {
  write("typed.test.ts", `${TYPED} test("reads", async () => expect(await roundTrip()).toBe("hi"));`);
  const { status, stderr } = await jest("--preset", "ts-jest", "typed.test.ts");
  expect(status, `${stderr}`).toBe(0);
});

test.for(["commonjs", "node16"])("with module %s, all types resolve and the program runs", async (module) => {
  const all = ENTRY_POINTS.map((name, at) => `export * as entry${at} from "${name}";`).join("\n");
  write("typed.ts", `${all} ${TYPED} void roundTrip().then(console.log);`);
  const flags = ["--module", module, "--target", "es2022", "--strict", "--types", "node", "--outDir", module];
  await node("node_modules/typescript/bin/tsc", ...flags, "typed.ts");
  expect(await node(join(module, "typed.js"))).toBe("hi\n");
});

describe.for([
  ["cjs", "cjs"],
  ["esm", "mjs"],
])("esbuild's %s", ([format, extension]) => {
  async function bundle(folder, ...flags) {
    const output = [`--format=${format}`, `--outdir=${folder}`, `--out-extension:.js=.${extension}`];
    const args = ["program.js", "server-module.js", "--bundle", "--platform=node", ...output, ...flags];
    const { status, stderr } = await run(join(cwd, "node_modules/.bin/esbuild"), args, { cwd });
    expect([status, stderr]).toEqual([0, expect.not.stringContaining("WARNING")]);
    const more = { cluster: [join(folder, `server-module.${extension}`)], storedHash: [await hashPassword("secret")] };
    return (use) => run(process.execPath, [`program.${extension}`, use, ...(more[use] ?? [])], { cwd: folder });
  }
  const THREADED = ["disk", "hashing", "storedHash", "cluster"];
  const WORKS = { status: 0, stdout: "hi true\n", stderr: "" };

  test("a bundle alone runs a server in memory and the client", async () => {
    const start = await bundle(makeFolder());
    expect(await start("memory")).toMatchObject(WORKS);
  });

  test("a bundle alone says which externals the rest needs", async () => {
    const start = await bundle(makeFolder());
    for (const use of THREADED)
      expect((await start(use)).stderr, `${use}`).toMatch(/Error: .* from a bundle.*"--external:@hawser\/\*"/);
  });

  test.for(["--external:@hawser/*", "--packages=external"])("everything works with %s", async (flag) => {
    const start = await bundle(join(cwd, format), flag);
    for (const use of THREADED) expect(await start(use), `${use}`).toMatchObject(WORKS);
  });
});
