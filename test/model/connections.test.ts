// Five clients of two users upload to the same few names at once, over links that fail in every way.
import fc from "fast-check";
import { test } from "vitest";
import { runs, TIMEOUT } from "../fuzz/runs.js";
import { play } from "./play.js";
import { steps } from "./random-steps.js";
import { inMemory, onTwoHosts } from "./servers.js";

const by = (client, ...moves) => moves.map((move) => ({ client, host: client % 2, ...move }));
const [STOR, FINISH] = [{ start: "STOR", settles: true }, { next: "finish" }];
// A resume takes two steps, its SIZE and its transfer, so that others can fall in between.
const TRANSFER = {};
const OLD_FILE = by(0, { start: "STOR", length: 9 }, FINISH);

// What a short run must not leave to chance.
const EXAMPLES = [
  // lftp resumes a replacement whose link is silent, and that link then wakes.
  [...OLD_FILE, ...by(0, STOR), ...by(1, { start: "lftp" }, TRANSFER, FINISH), ...by(0, FINISH)],
  // curl resumes a replacement whose worker was killed.
  [...OLD_FILE, ...by(0, STOR, { next: "kill", settles: true }), ...by(1, { start: "curl" }, TRANSFER, FINISH)],
  // curl resumes after a reset that came after the last byte.
  by(0, STOR, { next: "reset", amount: "rest" }, { start: "curl" }, TRANSFER),
  // ffmpeg writes a playlist twice.
  by(0, STOR, { next: "hangUp", amount: "rest" }, STOR, { next: "hangUp", amount: "rest" }),
  // Another user replaces the file between a SIZE and its APPE.
  [...OLD_FILE, ...by(0, { start: "curl" }), ...by(3, STOR, FINISH), ...by(0, TRANSFER)],
  // A client stops with ABOR, and appends the rest.
  by(0, STOR, { next: "ABOR" }, { start: "APPE" }),
  // A client resumes, and is killed before its first byte.
  by(0, STOR, { next: "resetBoth" }, { start: "curl" }, { amount: "none" }, { next: "hangUp", amount: "none" }),
  // A longer upload replaces the part between a SIZE of 0 and its APPE, whose client then hangs up.
  [
    ...by(0, { ...STOR, length: 9, amount: "one" }),
    ...by(1, { start: "curl" }),
    ...by(2, STOR),
    ...by(1, { amount: "rest" }, { next: "hangUp" }),
  ],
  // The ABOR of an upload that has lost its place says nothing about the part of the one that took it.
  [
    ...by(0, STOR),
    ...by(1, { ...STOR, length: 150, amount: "rest" }),
    ...by(0, { next: "ABOR", amount: "none" }, { start: "curl" }, TRANSFER),
  ],
  // A resume hangs up one byte short of what another has added to the part meanwhile.
  [
    ...by(0, { ...STOR, length: 9 }, { next: "reset" }, { start: "curl" }),
    ...by(1, { start: "APPE", amount: "rest", settles: true }),
    ...by(0, TRANSFER, { next: "hangUp" }),
  ],
  // The folder of a running upload is renamed.
  [...by(0, STOR), ...by(3, { start: "renameFolder" }), ...by(0, FINISH)],
];

test.each([
  ["two hosts that share a folder", onTwoHosts, 12],
  ["memory storage", inMemory, 25],
])("overlapping uploads on %s keep the promises", { timeout: 4 * TIMEOUT }, async (_, start, count) => {
  const server = await start();
  const property = fc.asyncProperty(steps, (sequence) => play(server, sequence));
  const { seed, numRuns } = runs(count);
  await fc.assert(property, {
    seed,
    numRuns: numRuns + EXAMPLES.length,
    examples: EXAMPLES.map((example) => [example]),
    // Shrinking is slow with real processes, and a test that times out would not say what it found.
    interruptAfterTimeLimit: 3 * TIMEOUT,
    markInterruptAsFailure: true,
  });
});
