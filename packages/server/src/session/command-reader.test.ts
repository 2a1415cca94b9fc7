import { BOUNDS, CommandFramer, LINE_TOO_LONG, parseCommandLine } from "@hawser/protocol";
import fc from "fast-check";
import { expect, test } from "vitest";
import { CommandReader } from "./command-reader.js";

const PIECES = [
  "NOOP\r\n",
  "STOR a b \r\n",
  "PWD \r\n",
  "noop\n",
  "ABOR\r",
  "\n",
  "\r\n",
  "RETR ",
  "\xff\xf4",
  "CWD \xe9\r\n",
].concat(
  [-7, -6, -5, -4, 9].map((more) => `CWD ${"x".repeat(BOUNDS.commandLength + more)}\r\n`),
  "x".repeat(BOUNDS.commandLength + 1),
);

function drain(next) {
  const lines = [];
  for (let line = next(); line !== undefined; line = next()) {
    lines.push(line === LINE_TOO_LONG ? line : [line.verb, Buffer.from(line.argument).toString("latin1")]);
  }
  return lines;
}

test("the short cut for plain commands reads whatever comes as the framer does", () => {
  const reads = fc.array(fc.tuple(fc.constantFrom(...PIECES), fc.boolean()), { maxLength: 12 });
  fc.assert(
    fc.property(reads, (steps) => {
      const [reader, framer] = [new CommandReader(), new CommandFramer(BOUNDS.commandLength)];
      const framed = () => {
        const line = framer.next();
        return Buffer.isBuffer(line) ? parseCommandLine(line) : line;
      };
      const [ours, theirs] = [[], []];
      for (const [piece, isTaken] of [...steps, ["\n", true]]) {
        reader.push(piece);
        framer.push(Buffer.from(piece, "latin1"));
        ours.push(isTaken && drain(() => reader.next()));
        theirs.push(isTaken && drain(framed));
      }
      expect(ours).toEqual(theirs);
    }),
    { numRuns: 2000 },
  );
});
