import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { jsonSchema } from "./json-schema.js";

const read = (path: string) => readFileSync(new URL(path, import.meta.url), "utf8");

test("the JSON Schema is current (node scripts/pnpm.js --filter @hawser/cli schema)", () => {
  expect(JSON.parse(read("../../../apps/cli/hawser.schema.json"))).toEqual(jsonSchema());
});

test("the reference names every key", () => {
  const keys = new Set<string>();
  JSON.stringify(jsonSchema(), (name, value) => {
    if (name === "properties") for (const key of Object.keys(value)) keys.add(key);
    return value;
  });
  const reference = read("../../../docs/configuration.md");
  expect(keys).toContain("quota");
  expect([...keys].filter((key) => !reference.includes(`${key}\``) && !reference.includes(`\`${key}.`))).toEqual([]);
});
