import fc from "fast-check";
import { expect, test } from "vitest";
import { formatFacts, unixLineFormatter } from "./listing-format.js";
import { parseFactsLine } from "./listings/facts.js";
import { parseListLine } from "./listings/list.js";
import { announcedSizeIn, passiveEndpointIn, passivePortIn, quotedPathIn, ReplyParser } from "./reply-parser.js";
import { formatReply, quotePath } from "./reply.js";
import { utf8 } from "./text-codec.js";

const SEEDED = { seed: 959, numRuns: 500 };
const NOW = Date.UTC(2025, 0, 10);
const printable = fc.string({ unit: "grapheme" });
const name = printable.filter((text) => text !== "");

function parseInPieces(bytes, cuts) {
  const parser = new ReplyParser(utf8, { lineLength: 2000, replySize: 20_000 });
  const ends = [...cuts.map((cut) => cut % (bytes.length + 1)).sort((a, b) => a - b), bytes.length];
  return ends.flatMap((end, at) => {
    parser.push(bytes.subarray(ends[at - 1] ?? 0, end));
    const replies = [];
    for (let reply = parser.next(); reply; reply = parser.next()) replies.push(reply);
    return replies;
  });
}

test("replies parse the same wherever they are cut", () => {
  const lines = fc.array(
    printable.map((line) => `x${line}`),
    { minLength: 1, maxLength: 4 },
  );
  const reply = fc.record({ code: fc.integer({ min: 100, max: 599 }), text: lines.map((all) => all.join("\n")) });
  fc.assert(
    fc.property(fc.array(reply), fc.array(fc.nat()), (replies, cuts) => {
      expect(parseInPieces(Buffer.from(replies.map(formatReply).join("")), cuts)).toEqual(replies);
    }),
    SEEDED,
  );
});

test("only its own code and a space end a reply of several lines", () => {
  expect(parseInPieces(Buffer.from("230-a\n226 b\r\n230-c\r\n2300 d\r\n230\r\n\r\n200 e\n"), [])).toEqual([
    { code: 230, text: "a\n226 b\nc\n2300 d\n" },
    { code: 200, text: "e" },
  ]);
});

test.each(["SSH-2.0\r\n", "999 x\r\n", `200 ${"x".repeat(3000)}`, "200-x\r\n".repeat(5000)])(
  "reply %# is refused",
  (text) => {
    expect(() => parseInPieces(Buffer.from(text), [])).toThrow(SyntaxError);
  },
);

test("values are found in the texts of real servers", () => {
  for (const text of ["Entering Passive Mode (10,0,0,1,4,1).", "=10,0,0,1,4,1", "ok 10, 0, 0, 1, 4, 1"]) {
    expect(passiveEndpointIn(text)).toEqual({ host: "10.0.0.1", port: 1025 });
  }
  expect(["(|||21|)", "ok !!!21!", "(|||0|)", "(|||70000|)"].map(passivePortIn)).toEqual([
    21,
    21,
    undefined,
    undefined,
  ]);
  expect(["for a (1 bytes) (22 bytes).", "for a (1 bytes).txt"].map(announcedSizeIn)).toEqual([22, undefined]);
  fc.assert(
    fc.property(printable, (path) => quotedPathIn(`${quotePath(path)} is it.`) === path),
    SEEDED,
  );
});

test.each([
  [
    "-rw-r--r--   1 ada  staff   12 Dec 31 23:59  two  spaces ",
    { name: " two  spaces ", size: 12, mode: 0o644, modified: "2024-12-31T23:59" },
  ],
  ["drwxr-sr-x+  2 0 0 4096 Feb 29 10:00 d", { type: "directory", mode: 0o755, modified: "2024-02-29T10:00" }],
  [
    "-rw-r--r-- 1 ada Domain Users 5 Mar  3  1999 5 Jan 1 2000 x",
    { group: "Domain Users", name: "5 Jan 1 2000 x", modified: "1999-03-03T00:00" },
  ],
  ["-rw-r--r-- 1 ada 5 3 Mar 2001 no group", { owner: "ada", group: undefined, modified: "2001-03-03T00:00" }],
  [
    "lrwxrwxrwx 1 a b 1 2020-05-06 07:08 l -> /t",
    { type: "link", name: "l", target: "/t", modified: "2020-05-06T07:08" },
  ],
  [
    "crw-rw-rw- 1 root root 1,   3 Jan  9 01:02 null",
    { type: "other", size: undefined, group: "root", modified: "2025-01-09T01:02" },
  ],
  ["-rw-r--r-- 1 a b 7  1月  2日 2019年 j", { name: "j", modified: "2019-01-02T00:00" }],
  ["-rw-r--r-- 1 a b 7 déc.  2  2019 f", { name: "f", size: 7, modified: "2019-12-02T00:00" }],
  [
    "01-16-02  12:14AM       <DIR>          My Files",
    { type: "directory", name: "My Files", modified: "2002-01-16T00:14" },
  ],
  ["2021-11-30  15:04            1,234 a b.txt", { size: 1234, name: "a b.txt", modified: "2021-11-30T15:04" }],
])("%s", (line, { modified, ...expected }) => {
  expect(parseListLine(line, NOW)).toMatchObject({ ...expected, modified: modified && new Date(`${modified}Z`) });
});

test("facts are read in any case, and a link's target may hold a space", () => {
  expect(parseFactsLine("Type=OS.unix=slink:/a b;UNIX.mode=0777;Modify=20200102030405.5; x; y")).toMatchObject({
    name: "x; y",
    type: "link",
    target: "/a b",
    mode: 0o777,
    modified: new Date("2020-01-02T03:04:05.500Z"),
  });
  expect(parseFactsLine("no facts here")).toBeUndefined();
});

test("any name and size survive both listing formats", () => {
  const format = unixLineFormatter({ localTime: false, show: (text) => text });
  fc.assert(
    fc.property(name, fc.maxSafeNat(), fc.nat(0o777), fc.nat(2e9), (text, size, mode, seconds) => {
      const file = { type: "file", size, mode, modified: seconds * 1000 };
      const expected = { name: text, type: "file", size, mode };
      expect(parseListLine(format(text, file))).toMatchObject(expected);
      const facts = formatFacts(file, ["type", "size", "modify", "unix.mode"], "");
      expect(parseFactsLine(`${facts} ${text}`)).toMatchObject({ ...expected, modified: new Date(file.modified) });
    }),
    SEEDED,
  );
});
