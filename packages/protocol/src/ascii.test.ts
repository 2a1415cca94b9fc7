import fc from "fast-check";
import { expect, test } from "vitest";
import { fromNetworkLineEnds, toNetworkLineEnds } from "./ascii.js";

const SEEDED = { seed: 1123, numRuns: 2000 };
const chunks = fc.array(fc.string({ unit: fc.constantFrom("\r", "\n", "a", "\0", "\xff"), maxLength: 5 }));

function convert(converter, pieces) {
  const output = pieces.map((piece) => converter.convert(Buffer.from(piece, "latin1")));
  return Buffer.concat([...output, converter.flush()]).toString("latin1");
}

test("a bare LF becomes CRLF across any chunk borders", () => {
  fc.assert(
    fc.property(chunks, (pieces) => {
      expect(convert(toNetworkLineEnds(), pieces)).toBe(pieces.join("").replace(/(?<!\r)\n/g, "\r\n"));
    }),
    SEEDED,
  );
});

test("CRLF becomes LF across any chunk borders", () => {
  fc.assert(
    fc.property(chunks, (pieces) => {
      expect(convert(fromNetworkLineEnds(), pieces)).toBe(pieces.join("").replaceAll("\r\n", "\n"));
    }),
    SEEDED,
  );
});
