import fc from "fast-check";
import { expect, test } from "vitest";
import { formatHostPort, parseExtendedAddress, parseHostPort } from "./address.js";
import { formatReply } from "./reply.js";
import { formatListTime, formatTimeValue, parseTimeValue } from "./time.js";

const SEEDED = { seed: 3659, numRuns: 1000 };

test("no text makes a reply end before its last line", () => {
  const text = fc.array(fc.constantFrom("\r", "\n", "226 ", "226-", "\x1b", "x")).map((pieces) => pieces.join(""));
  fc.assert(
    fc.property(text, (given) => {
      const lines = formatReply({ code: 226, text: given }).split("\r\n").slice(0, -1);
      expect(lines.findIndex((line) => /^\d{3} /.test(line))).toBe(lines.length - 1);
      expect(lines.join("")).not.toMatch(/[\r\n\x1b]/);
    }),
    SEEDED,
  );
});

test("an address survives formatting and parsing", () => {
  fc.assert(
    fc.property(fc.ipV4(), fc.integer({ min: 1, max: 65535 }), (host, port) => {
      expect(parseHostPort(formatHostPort({ host, port }))).toEqual({ host, port });
    }),
    SEEDED,
  );
});

test.each(["", "1,2,3,4,5", "1,2,3,4,5,6,7", "256,0,0,1,4,1", "1,2,3,4,0,0", "1,2,3,4,-1,1", "a,b,c,d,e,f"])(
  "PORT %j is malformed",
  (text) => expect(parseHostPort(text)).toBeUndefined(),
);

test.each([
  ["|1|127.0.0.1|5000|", { host: "127.0.0.1", port: 5000 }],
  ["!2!0:0:0:0:0:0:0:1!5000!", { host: "::1", port: 5000 }],
  ["|1|::1|5000|", undefined],
  ["|1|localhost|5000|", undefined],
  ["|1|127.0.0.1|65536|", undefined],
  ["|1|127.0.0.1|5000", undefined],
])("EPRT %s", (text, endpoint) => expect(parseExtendedAddress(text)).toEqual(endpoint));

test("a time survives formatting and parsing", () => {
  fc.assert(
    fc.property(fc.integer({ min: -2e9, max: 2e10 }), (seconds) => {
      expect(parseTimeValue(formatTimeValue(seconds * 1000))).toBe(seconds * 1000);
    }),
    SEEDED,
  );
});

test.each(["00000000000000", "20240230000000", "20241301000000", "20240101240000", "2024010100000", "x"])(
  "%s is no time",
  (text) => {
    expect(parseTimeValue(text)).toBeUndefined();
  },
);

test("a listing shows the year for times that are old or in the future", () => {
  const now = Date.UTC(2024, 5, 15);
  expect(formatListTime(Date.UTC(2024, 4, 3, 7, 8), now, false)).toBe("May 03 07:08");
  expect(formatListTime(Date.UTC(2023, 4, 3), now, false)).toBe("May 03  2023");
  expect(formatListTime(Date.UTC(2024, 8, 3), now, false)).toBe("Sep 03  2024");
});
