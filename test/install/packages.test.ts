import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { makeFolder } from "../support/folders.js";
import { CHECKOUT } from "../support/hawser.js";
import { succeed } from "../support/processes.js";
import { typeErrors } from "../support/types.js";

const artifacts = mkdtempSync(join(tmpdir(), "hawser-artifacts-"));
afterAll(() => rmSync(artifacts, { recursive: true }));

const PACKAGES = readdirSync(join(CHECKOUT, "packages"));
const manifestOf = (name) =>
  JSON.parse(readFileSync(join(CHECKOUT, name === "admin" ? "apps" : "packages", name, "package.json"), "utf8"));
const withOwnDependencies = (name) => [
  name,
  ...Object.keys(manifestOf(name).dependencies ?? {}).flatMap((other) =>
    other.startsWith("@hawser/") ? withOwnDependencies(other.slice(8)) : [],
  ),
];

/** What each package does first that needs a file beside its entry point. */
const THREADED = {
  auth: `if (!(await it.verifyPassword("a", await it.hashPassword("a")))) process.exit(1);`,
  fs: `await it.diskStorage(".").stat("/");`,
};

async function install(names) {
  if (readdirSync(artifacts).length === 0)
    await succeed(process.execPath, [join(CHECKOUT, "scripts/pack.js"), artifacts]);
  const cwd = makeFolder({ "package.json": '{ "type": "module" }' });
  const tarballs = [...new Set(names)].map((name) => join(artifacts, `hawser-${name}-${manifestOf(name).version}.tgz`));
  await succeed("npm", ["install", "--prefer-offline", "--no-audit", "--no-fund", ...tarballs], { cwd });
  return cwd;
}

test("the libraries install together, and their example runs and type-checks", { timeout: 180_000 }, async () => {
  const cwd = await install([...PACKAGES, "admin"]);
  const example = readFileSync(join(CHECKOUT, "test/fixtures/library-example.js"), "utf8");
  writeFileSync(join(cwd, "example.js"), example);
  expect(await succeed(process.execPath, ["example.js"], { cwd })).toBe("ada /a.txt 2\na.txt 2\nPong.\n");
  const imports = PACKAGES.map((name, at) => `export * as package${at} from "@hawser/${name}";`).join("\n");
  writeFileSync(
    join(cwd, "example.ts"),
    `${example}${imports}\n// @ts-expect-error\nserver.on("nonsense", () => {});\n`,
  );
  expect(await typeErrors(cwd, ["--strict", "example.ts"])).toBe("");
  cpSync(join(CHECKOUT, "examples/custom-command.js"), join(cwd, "coll.js"));
  expect(await succeed(process.execPath, ["coll.js"], { cwd })).toBe("0 1 2 3 4\n");
});

test.for(PACKAGES)("%s works with only its own dependencies", { timeout: 180_000 }, async (name) => {
  const cwd = await install(withOwnDependencies(name));
  const script = `const it = await import("@hawser/${name}"); ${THREADED[name] ?? ""} console.log(Object.keys(it).length > 0);`;
  expect(await succeed(process.execPath, ["--input-type=module", "-e", script], { cwd })).toBe("true\n");
  expect(readdirSync(join(cwd, "node_modules/@hawser", name))).toEqual(
    expect.arrayContaining(["LICENSE", "README.md"]),
  );
  const heavy = ["ioredis", "bullmq", "@aws-sdk", "commander", "pino", "zod"].filter((other) =>
    existsSync(join(cwd, "node_modules", other)),
  );
  const [redis, s3] = [["ioredis", "bullmq"], ["@aws-sdk"]];
  const config = [...redis, ...s3, "zod"];
  const expected = { "fs-s3": s3, redis, events: [...redis, "zod"], config, host: [...config, "pino"] }[name] ?? [];
  expect(heavy.toSorted()).toEqual(expected.toSorted());
});
