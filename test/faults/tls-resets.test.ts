import { join } from "node:path";
import { expect, test } from "vitest";
import { MIB } from "../support/bytes.js";
import { certificateFiles, CHECKOUT, startHawser } from "../support/hawser.js";
import { succeed } from "../support/processes.js";
import { needs } from "../support/programs.js";

// Only some of the resets fall into the moment that matters.
const ROUNDS = 50;

test("a TLS download that is reset around the end of its handshake is answered at once", async (context) => {
  needs(context, "python3");
  const files = { f: Buffer.alloc(32 * MIB, 1) };
  const { port, home } = await startHawser(["--workers", 1, "--tls", ...certificateFiles().flags], { files });
  const script = join(CHECKOUT, "test/fixtures/reset_downloads.py");
  const codes = (await succeed("python3", [script, port, join(home, "f"), ROUNDS])).trim().split("\n");
  expect(codes.filter((code) => code === "426" || code === "522")).toHaveLength(ROUNDS);
});
