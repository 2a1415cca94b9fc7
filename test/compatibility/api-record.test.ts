import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { makeFolder } from "../support/folders.js";
import { CHECKOUT } from "../support/hawser.js";
import { run } from "../support/processes.js";

const declarations = (port, comment = "") =>
  `interface Options {\n${comment}  port${port}: number;\n}\nexport declare function open(options: Options): void;\nexport {};`;

test(
  "the API check passes a new comment, and fails on a break in a type that is only reached",
  { timeout: 90_000 },
  async () => {
    const manifest = { name: "sample", type: "module", exports: { ".": { types: "./index.d.ts" } } };
    const root = makeFolder({ "packages/sample/package.json": JSON.stringify(manifest) });
    function checkWith(text, ...flags) {
      writeFileSync(join(root, "packages/sample/index.d.ts"), text);
      return run(process.execPath, [join(CHECKOUT, "scripts/api.js"), "--root", root, ...flags]);
    }
    expect((await checkWith(declarations("?"), "--write")).status).toBe(0);
    expect((await checkWith(declarations("?", "/** Where to listen. */\n"))).status).toBe(0);
    const { status, stdout, stderr } = await checkWith(declarations(""));
    expect([status, stdout, stderr]).toEqual([
      1,
      expect.stringContaining("port?: number"),
      expect.stringContaining("api/sample.txt"),
    ]);
  },
);
