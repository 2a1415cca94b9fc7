import { posix } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { joinPath, resolvePath, splitPath } from "./virtual-path.js";

const SEEDED = { seed: 2577, numRuns: 2000 };
const spelling = fc
  .array(fc.constantFrom("/", "..", ".", "a", " ", "\\", "é", "\udcff"))
  .map((pieces) => pieces.join(""));

test("a path resolves as POSIX says, and never above the root", () => {
  fc.assert(
    fc.property(spelling, spelling, (directory, path) => {
      const resolved = resolvePath(resolvePath("/", directory), path);
      expect(resolved).toBe(posix.resolve("/", directory, path));
      expect(resolved.split("/")).not.toContain("..");
    }),
    SEEDED,
  );
});

test("a path is its parent joined with its name", () => {
  fc.assert(
    fc.property(spelling, (given) => {
      const path = resolvePath("/", given);
      const { parent, name } = splitPath(path);
      expect(joinPath(parent, name)).toBe(path);
    }),
    SEEDED,
  );
});
