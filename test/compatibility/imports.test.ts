import { join } from "node:path";
import { expect, test } from "vitest";
import { makeFolder } from "../support/folders.js";
import { CHECKOUT } from "../support/hawser.js";
import { run } from "../support/processes.js";

function check(name, sources, dependencies = {}) {
  const files = Object.entries(sources).map(([path, text]) => [`packages/${name}/src/${path}`, text]);
  const manifest = JSON.stringify({ name: `@hawser/${name}`, dependencies });
  const folder = makeFolder({ "apps/": "", [`packages/${name}/package.json`]: manifest, ...Object.fromEntries(files) });
  return run(process.execPath, [join(CHECKOUT, "scripts/check-imports.js"), folder]);
}

test.for([
  ["files", { "a.ts": 'import { b } from "./b.js";', "b.ts": 'export * from "./a.js";' }, "a.ts → b.ts → a.ts"],
  ["types", { "a.ts": 'import type { B } from "./b.js";', "b.ts": 'await import("./a.js");' }, "a.ts → b.ts → a.ts"],
  ["folders", { "x/a.ts": 'import "../y/b.js";', "y/c.ts": 'import "../x/d.js";' }, "x/ → y/ → x/"],
])("a circle of %s is refused", async ([, sources, circle]) => {
  const { status, stderr } = await check("fs", sources);
  const either = [circle, circle.replace(/(.*) → (.*) → .*/, "$2 → $1 → $2")];
  expect([status, either.some((text) => stderr.includes(text))]).toEqual([1, true]);
});

test("a listed type may be mutual, but not its values", async () => {
  const session = { "session/session.ts": 'import "../data/channel.js";' };
  const importing = (kind) => ({
    ...session,
    "data/channel.ts": `import ${kind}{ Session } from "../session/session.js";`,
  });
  expect([(await check("server", importing("type "))).status, (await check("server", importing(""))).status]).toEqual([
    0, 1,
  ]);
});

test("a package may not depend on a higher one", async () => {
  expect((await check("config", { "a.ts": "" }, { "@hawser/host": "*" })).stderr).toContain("not in a lower layer");
});
