// Parsers of one piece of text: they never throw, and what they accept makes sense.
import { isIP } from "node:net";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { loginsIn } from "../../packages/client/src/netrc.js";
import * as address from "../../packages/protocol/src/address.js";
import { formatFacts, unixLineFormatter } from "../../packages/protocol/src/listing-format.js";
import { parseFactsLine } from "../../packages/protocol/src/listings/facts.js";
import { parseListLine } from "../../packages/protocol/src/listings/list.js";
import { escapeName, unescapeName } from "../../packages/protocol/src/name-escapes.js";
import * as replies from "../../packages/protocol/src/reply-parser.js";
import { quotePath } from "../../packages/protocol/src/reply.js";
import { utf8 } from "../../packages/protocol/src/text-codec.js";
import { formatTimeValue, parseTimeValue } from "../../packages/protocol/src/time.js";
import { compilePattern, isPattern } from "../../packages/server/src/listing/pattern.js";
import { SAMPLES, textLike } from "./inputs.js";
import { runs, TIMEOUT } from "./runs.js";

vi.setConfig({ testTimeout: TIMEOUT });

const check = (...parts) => fc.assert(fc.property(...parts), runs(2500));
const isPort = (port) => Number.isInteger(port) && port > 0 && port < 65536;

test.each([
  ["LIST", parseListLine, SAMPLES.listLines],
  ["MLSD", parseFactsLine, SAMPLES.factLines],
])("%s lines", (_, parse, samples) => {
  expect(samples.filter((line) => !parse(line))).toEqual([]);
  check(textLike(samples), (line) => {
    const file = parse(line);
    if (!file) return;
    expect(file.name !== "" && line.includes(file.name)).toBe(true);
    expect(Number.isSafeInteger(file.size ?? 0) && (file.size ?? 0) >= 0).toBe(true);
    expect(file.modified?.getTime()).not.toBeNaN();
    expect(file.mode ?? 0).toBeLessThanOrEqual(0o7777);
  });
});

test("any name is listed on one line, and read back, even one that looks like a line", () => {
  const show = (name) => escapeName(name, utf8);
  const format = unixLineFormatter({ localTime: false, show });
  const file = { type: "file", size: 7, modified: 1e12 };
  const names = textLike([...SAMPLES.names, ...SAMPLES.listLines, ...SAMPLES.factLines]);
  check(
    names.filter((name) => /^[^\0]+$/.test(name)),
    (name) => {
      expect(show(name)).not.toMatch(/[\r\n\x1b\x85\x9b]/);
      const facts = formatFacts(file, ["type", "size"], "");
      for (const parsed of [parseListLine(format(name, file)), parseFactsLine(`${facts} ${show(name)}`)]) {
        expect([unescapeName(parsed.name, utf8), parsed.type, parsed.size]).toEqual([name, "file", 7]);
      }
    },
  );
});

test("addresses", () => {
  check(textLike(SAMPLES.addresses), (text) => {
    const [classic, extended] = [address.parseHostPort(text), address.parseExtendedAddress(text)];
    expect(classic && address.parseHostPort(address.formatHostPort(classic))).toEqual(classic);
    for (const { host, port } of [classic, extended].filter(Boolean)) {
      expect(isIP(host) !== 0 && isPort(port)).toBe(true);
      expect(address.canonicalAddress(host)).toBe(host);
    }
  });
  check(fc.oneof(fc.ipV6(), textLike(["2001:db8::1:2", "::ffff:1.2.3.4", "fe80::1%eth0"])), (text) => {
    const [network] = address.networkOf(text).split("/");
    if (!isIP(text)) return;
    expect(isIP(network)).not.toBe(0);
    expect(address.networkOf(network)).toBe(address.networkOf(text));
  });
});

test("what replies carry", () => {
  check(textLike(SAMPLES.replyTexts), (text) => {
    expect(isPort(replies.passivePortIn(text) ?? 1) && isPort(replies.passiveEndpointIn(text)?.port ?? 1)).toBe(true);
    expect(Number.isSafeInteger(replies.announcedSizeIn(text) ?? 0)).toBe(true);
    expect(replies.quotedPathIn(text)?.length ?? 0).toBeLessThanOrEqual(text.length);
    expect(replies.quotedPathIn(`${quotePath(text)} is "it".`)).toBe(text);
  });
});

test("times", () => {
  check(textLike(SAMPLES.times), (text) => {
    const time = parseTimeValue(text);
    if (time === undefined) return;
    expect(formatTimeValue(time)).toBe(text.slice(0, 14));
  });
  check(fc.double(), (time) => void expect(parseTimeValue(formatTimeValue(time))).toBeTypeOf("number"));
});

test("patterns agree with regular expressions", () => {
  const tokens = {
    "*": ".*",
    "?": ".",
    a: "a",
    b: "b",
    "😀": "😀",
    "[a-c]": "[a-c]",
    "[!a]": "[^a]",
    "[]b]": "[\\]b]",
  };
  const name = fc.string({ unit: fc.constantFrom(...Array.from("abcd]😀\n")), maxLength: 6 });
  check(fc.array(fc.constantFrom(...Object.keys(tokens)), { maxLength: 6 }), name, (parts, text) => {
    const expression = new RegExp(`^${parts.map((part) => tokens[part]).join("")}$`, "su");
    expect(compilePattern(parts.join(""))(text)).toBe(expression.test(text));
  });
  check(
    textLike(SAMPLES.patterns).filter(({ length }) => length < 250),
    (text) => {
      expect(isPattern(text)).toBe(/[*?]|\[.+\]/s.test(text));
      expect(compilePattern(text)(text) || isPattern(text)).toBe(true);
    },
  );
});

test(".netrc", () => {
  const quoted = (text) => `"${text.replace(/["\\]/g, "\\$&")}"`;
  check(textLike(SAMPLES.netrc), (text) => {
    expect([...loginsIn(text)].length).toBeLessThanOrEqual(text.match(/machine|default|"/g)?.length ?? 0);
    expect([...loginsIn(`machine A password ${quoted(text)} login b`)]).toEqual([
      { machine: "a", password: text, login: "b" },
    ]);
  });
});
