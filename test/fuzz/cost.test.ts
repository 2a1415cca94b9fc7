// Each character of each sample is stretched far beyond the longest line. That costs a linear parser a millisecond,
// and a quadratic one most of a minute, so the watchdog measures nothing: it only ends what would hang.
import { Script } from "node:vm";
import { expect, test, vi } from "vitest";
import { loginsIn } from "../../packages/client/src/netrc.js";
import * as address from "../../packages/protocol/src/address.js";
import { BOUNDS } from "../../packages/protocol/src/bounds.js";
import { parseFactsLine } from "../../packages/protocol/src/listings/facts.js";
import { parseListing, parseListLine } from "../../packages/protocol/src/listings/list.js";
import { unescapeName } from "../../packages/protocol/src/name-escapes.js";
import * as replies from "../../packages/protocol/src/reply-parser.js";
import { utf8 } from "../../packages/protocol/src/text-codec.js";
import { parseTimeValue } from "../../packages/protocol/src/time.js";
import { isPattern } from "../../packages/server/src/listing/pattern.js";
import { SAMPLES } from "./inputs.js";
import { TIMEOUT } from "./runs.js";

vi.setConfig({ testTimeout: TIMEOUT });

const LENGTH = 4 * BOUNDS.lineLength;
const call = new Script("work()");
const watched = (work) => () => call.runInNewContext({ work }, { timeout: 20_000 });

function* stretched(sample) {
  for (let at = 0; at < sample.length; at++) {
    if (sample[at] === sample[at - 1] || /^(\d\d|[a-z]{2})$/i.test(sample.slice(Math.max(0, at - 1), at + 1))) continue;
    const start = sample.slice(0, at) + sample[at].repeat(LENGTH);
    // Backtracking shows when the match fails at the very end.
    yield `${start}\n!`;
    yield start + sample.slice(at);
  }
  yield sample.repeat(LENGTH / sample.length);
}

test.each([
  ["parseListLine", parseListLine, SAMPLES.listLines],
  ["parseListing", (text) => parseListing(["A.TXT;1", text, text]), [...SAMPLES.listLines, ...SAMPLES.listHeadings]],
  ["parseFactsLine", parseFactsLine, SAMPLES.factLines],
  ["parseHostPort", address.parseHostPort, ["127, 0,0,1,4,1"]],
  ["parseExtendedAddress", address.parseExtendedAddress, ["|2|fe80::1%e|1|"]],
  ["parseTimeValue", parseTimeValue, SAMPLES.times],
  ["passiveEndpointIn", replies.passiveEndpointIn, SAMPLES.replyTexts],
  ["passivePortIn", replies.passivePortIn, SAMPLES.replyTexts],
  ["quotedPathIn", replies.quotedPathIn, SAMPLES.replyTexts],
  ["announcedSizeIn", replies.announcedSizeIn, SAMPLES.replyTexts],
  ["isPattern", isPattern, SAMPLES.patterns],
  ["unescapeName", (text) => unescapeName(text, utf8), SAMPLES.names],
  [".netrc", (text) => [...loginsIn(text)], SAMPLES.netrc],
])("%s takes linear time", (_, parse, samples) => {
  const parseAll = () => {
    for (const sample of samples) for (const text of stretched(sample)) parse(text);
  };
  expect(watched(parseAll)).not.toThrow();
});

test("an open quote in the largest input does not exhaust the stack", () => {
  expect(replies.quotedPathIn('"'.padEnd(BOUNDS.replySize, "a"))).toBeUndefined();
  for (const filler of ["a", "\\a"]) expect([...loginsIn('"'.padEnd(BOUNDS.configurationSize, filler))]).toEqual([]);
});
