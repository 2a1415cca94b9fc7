// Listings whose owners, groups and names look like sizes and dates: a line is read rightly or not at all.
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { parseFactsLine } from "../../packages/protocol/src/listings/facts.js";
import { parseListing, parseListLine } from "../../packages/protocol/src/listings/list.js";
import { runs, TIMEOUT } from "./runs.js";

vi.setConfig({ testTimeout: TIMEOUT });

const check = (...parts) => fc.assert(fc.property(...parts), runs(5000));
const factsOf = (file) => file && { name: file.name, type: file.type, size: file.size };

const WORDS = ["ada", "web", "g1", "jan", "May", "okt", "0", "5", "12", "48", "2021", "4096", "3月", "2021-06-11"];
const word = fc.constantFrom(...WORDS);
const spaced = (part, maxLength) => fc.array(part, { minLength: 1, maxLength }).map((parts) => parts.join(" "));
const name = spaced(
  fc.oneof(word, fc.constantFrom("", "08:05", "123", "->", "<DIR>", "a;", "Jun 11  2021", "7 Jun 11 08:05")),
  5,
).filter((text) => text.trim() !== "");
const size = fc.oneof(fc.constantFrom(0, 5, 12, 2021, 4096), fc.maxSafeNat());
const file = fc.record({ name, size, type: fc.constantFrom("file", "directory") });

const ENGLISH = ["Jun 11  2021", "Jun  1 08:05"];
const OTHERS = ["11 juin   2021", " 1. Okt 08:05", "2021-06-11 08:05", "6月 11 08:05", "Xyz 11  2021", "06-11 08:05"];
const anyDate = fc.constantFrom(...ENGLISH, ...OTHERS);
const unixLine = ({ name, size, type }, columns, date) =>
  `${type === "file" ? "-" : "d"}rwxr-xr-x ${columns.join(" ")} ${size} ${date} ${name}`;

test("a Unix line is right or refused, whatever columns it has", () => {
  const columns = fc.oneof(
    fc.tuple(fc.constant(1), spaced(word, 2), spaced(word, 2)),
    fc.tuple(fc.constant(1), word),
    fc.tuple(word, word),
  );
  check(file, columns, anyDate, (expected, words, date) => {
    expect([expected, undefined]).toContainEqual(factsOf(parseListLine(unixLine(expected, words, date))));
  });
});

test("a usual Unix line is refused only if its owner, group and size spell a date", () => {
  check(file, word, word, fc.constantFrom(...ENGLISH), (expected, owner, group, date) => {
    const line = unixLine(expected, [1, owner, group], date);
    const spellsDate = /^(?:(?:jan|May|okt|3月) (?:5|12)|(?:5|12) (?:jan|May|okt|3月)) 2021$/;
    const isAmbiguous =
      spellsDate.test(`${owner} ${group} ${expected.size}`) || /^g?\d+ 2021-06-11$/.test(`${owner} ${group}`);
    expect(factsOf(parseListLine(line))).toEqual(isAmbiguous ? undefined : expected);
    const plain = unixLine({ name: "a", size: 1, type: "file" }, [1, "ada", "staff"], date);
    expect(factsOf(parseListing([plain, line])[1].file)).toEqual(expected);
  });
});

test("a listing in one layout has no wrong entry", () => {
  const entries = fc.array(fc.tuple(file, word, word), { minLength: 1, maxLength: 4 });
  check(entries, anyDate, fc.boolean(), (rows, date, hasGroup) => {
    const lines = rows.map(([row, owner, group]) => unixLine(row, hasGroup ? [1, owner, group] : [1, owner], date));
    const listed = parseListing(lines);
    rows.forEach(([expected], index) => expect([expected, undefined]).toContainEqual(factsOf(listed[index].file)));
  });
});

test("IIS and MLSD lines give back any name", () => {
  check(name, size, (name, size) => {
    const expected = { name, type: "file", size };
    expect(factsOf(parseListLine(`06-11-21  08:05AM ${String(size).padStart(20)} ${name}`))).toEqual(expected);
    expect(factsOf(parseFactsLine(`size=${size};type=file; ${name}`))).toEqual(expected);
    const lines = ["a", name].map((text) => `06-11-21  08:05AM       <DIR>          ${text}`);
    expect(parseListing(lines)[1].file).toMatchObject({ name, type: "directory" });
  });
});
