import fc from "fast-check";
import { expect, test } from "vitest";
import { compilePattern } from "./pattern.js";

const AS_REGEXP = { "*": ".*", "?": ".", a: "a", b: "b", "[ab]": "[ab]", "[!a]": "[^a]", "[a-c]": "[a-c]", "😀": "😀" };

test("a pattern matches what the equivalent regular expression does", () => {
  const name = fc.string({ unit: fc.constantFrom("a", "b", "c", "d", "😀"), maxLength: 6 });
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...Object.keys(AS_REGEXP)), { maxLength: 5 }), name, (tokens, given) => {
      const expected = new RegExp(`^${tokens.map((token) => AS_REGEXP[token]).join("")}$`, "u").test(given);
      expect(compilePattern(tokens.join(""))(given)).toBe(expected);
    }),
    { seed: 1, numRuns: 5000 },
  );
});

test("a pattern that would make a regular expression backtrack for ever is answered", () => {
  expect(compilePattern(`${"*a".repeat(120)}b`)("a".repeat(255))).toBe(false);
});
