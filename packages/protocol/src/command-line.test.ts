import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { CommandFramer, parseCommandLine } from "./command-line.js";
import { LINE_TOO_LONG } from "./line-framer.js";

const LIMIT = 40;
const SEEDED = { seed: 959, numRuns: 1000 };
const bytes = (text) => Buffer.from(text, "latin1");

function frame(chunks) {
  const framer = new CommandFramer(LIMIT);
  const lines = [];
  for (const chunk of chunks) {
    framer.push(chunk);
    for (let line = framer.next(); line; line = framer.next()) {
      lines.push(line === LINE_TOO_LONG ? line : line.toString("latin1"));
    }
  }
  return lines;
}

function cut(whole, cuts) {
  const points = [0, ...cuts.map((at) => at % (whole.length + 1)).sort((a, b) => a - b), whole.length];
  return points.slice(1).map((end, index) => whole.subarray(points[index], end));
}

describe("the framer", () => {
  test("finds the lines that were sent, wherever the stream is cut", () => {
    const text = fc.uint8Array({ maxLength: LIMIT * 2, size: "max" }).map((raw) =>
      Buffer.from(raw)
        .toString("latin1")
        .replace(/[\r\n]/g, "x"),
    );
    const lines = fc.array(fc.tuple(fc.oneof(text, fc.constant("ABOR")), fc.constantFrom("\r\n", "\n")));
    fc.assert(
      fc.property(lines, fc.array(fc.nat()), (sent, cuts) => {
        const found = frame(cut(bytes(sent.flat().join("")), cuts));
        expect(found).toEqual(sent.map(([line]) => (line.length > LIMIT ? LINE_TOO_LONG : line)));
      }),
      SEEDED,
    );
  });

  test("frames any bytes alike, whole or one at a time", () => {
    const pieces = fc.constantFrom("\r", "\n", "ABOR", "abor\r", "\xff\xf4", "\xf2", " ", "x", "y".repeat(LIMIT - 1));
    fc.assert(
      fc.property(fc.array(pieces, { maxLength: 30, size: "max" }), (sent) => {
        const whole = bytes(sent.join(""));
        expect(frame(Array.from(whole, (byte) => Buffer.of(byte)))).toEqual(frame([whole]));
      }),
      SEEDED,
    );
  });

  test("takes a line of exactly the limit", () => {
    const line = "x".repeat(LIMIT);
    expect(frame([bytes(`${line}\r`), bytes("\n")])).toEqual([line]);
  });

  test("ends an ABOR whose LF went as urgent data", () => {
    expect(frame([bytes("ABOR\r")])).toEqual(["ABOR"]);
    expect(frame([bytes("ABOR\rNOOP\r\n")])).toEqual(["ABOR", "NOOP"]);
  });
});

test.each([
  ["stor  two spaces ", "STOR", " two spaces "],
  ["NOOP", "NOOP", ""],
  ["\xff\xf4\xff\xf2ABOR", "ABOR", ""],
  ["\xff\xf4\xffABOR", "ABOR", ""],
  ["\xff\xfd\x01NOOP", "NOOP", ""],
  ["RETR \xff\xf4", "RETR", "\xff\xf4"],
  ["", "", ""],
])("parses %j", (line, verb, argument) => {
  expect(parseCommandLine(bytes(line))).toEqual({ verb, argument: bytes(argument) });
});
