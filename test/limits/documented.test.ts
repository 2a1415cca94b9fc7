import { readFileSync } from "node:fs";
import { BOUNDS } from "@hawser/protocol";
import { expect, test } from "vitest";

const UNITS = { KiB: 1024, MiB: 1024 ** 2, s: 1000 };

test("docs/limits.md lists every fixed limit with its value", () => {
  const page = readFileSync(new URL("../../docs/limits.md", import.meta.url), "utf8");
  const rows = [...page.matchAll(/^\| `(\w+)` +\| ([\d,]+) (\w*)/gm)];
  const listed = rows.map(([, name, digits, unit]) => [name, Number(digits.replaceAll(",", "")) * (UNITS[unit] ?? 1)]);
  expect(Object.fromEntries(listed)).toEqual(BOUNDS);
});
