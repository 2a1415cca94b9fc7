import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { escapeName, unescapeName } from "./name-escapes.js";
import { textCodec, utf8 } from "./text-codec.js";

const SEEDED = { seed: 2640, numRuns: 1000 };

describe.each(["utf8", "latin1", "cp1251", "cp1252", "shift_jis", "gbk"])("%s", (encoding) => {
  const codec = textCodec(encoding);

  test("keeps any bytes through decoding and encoding", () => {
    fc.assert(
      fc.property(fc.uint8Array(), (bytes) => {
        expect(codec.encode(codec.decode(Buffer.from(bytes)))).toEqual(Buffer.from(bytes));
      }),
      SEEDED,
    );
  });

  test("finds any name again by the name listed, which holds no control character", () => {
    const unit = fc.constantFrom(
      "a",
      " ",
      "\r",
      "\n",
      "\x1b",
      "#",
      "#U000A",
      "#U0023",
      "U000D",
      "#U65E5",
      "é",
      "я",
      "日",
      "😀",
    );
    fc.assert(
      fc.property(fc.array(unit), (pieces) => {
        const name = pieces.join("");
        const listed = codec.decode(codec.encode(escapeName(name, codec)));
        expect(listed).not.toMatch(/[\r\n\x1b]/);
        expect(unescapeName(listed, codec)).toBe(name);
      }),
      SEEDED,
    );
  });
});

test("ordinary names are listed as they are", () => {
  for (const name of ["track #1.mp3", "#U00E9", "日本語 😀", "a\tb"]) expect(escapeName(name, utf8)).toBe(name);
});

test("an escape cannot bring in a separator, a dot or a NUL", () => {
  expect(unescapeName("#U002E#U002E#U002F#U0000", utf8)).toBe("#U002E#U002E#U002F#U0000");
});

test("encodings that cannot work are refused by name", () => {
  expect(() => textCodec("klingon")).toThrow('"klingon" is unknown');
  expect(() => textCodec("utf16")).toThrow("cannot carry FTP");
});
