// The client on Bun and Deno, which come from the registry.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { certificate } from "../support/certificate.js";
import { userEnvironment } from "../support/environment.js";
import { makeFolder } from "../support/folders.js";
import { certificateFiles, CHECKOUT } from "../support/hawser.js";
import { succeed } from "../support/processes.js";
import { startServer } from "../support/server.js";

const RUNTIMES = { bun: [], deno: ["run", "--allow-all"] };
const prefix = mkdtempSync(join(tmpdir(), "hawser-runtimes-"));

beforeAll(() => {
  const args = ["install", "--prefix", prefix, "--prefer-offline", "--no-audit", "bun@1.5.0", "deno@2.9.6"];
  execFileSync("npm", args, { env: userEnvironment(), timeout: 240_000 });
}, 300_000);
afterAll(() => rmSync(prefix, { recursive: true }));

test.for(Object.keys(RUNTIMES).flatMap((name) => ["ftp", "ftpes"].map((scheme) => [name, scheme])))(
  "%s transfers, mirrors and aborts over %s",
  async ([name, scheme]) => {
    const { port } = await startServer({ tls: certificate });
    const program = join(CHECKOUT, "test/fixtures/client-round-trip.js");
    const args = [program, `${scheme}://ada:secret@127.0.0.1:${port}`, certificateFiles().cert, makeFolder()];
    const env = { DENO_NO_UPDATE_CHECK: "1", DO_NOT_TRACK: "1" };
    const output = await succeed(join(prefix, "node_modules/.bin", name), [...RUNTIMES[name], ...args], { env });
    expect(output).toBe("done\n");
  },
);
