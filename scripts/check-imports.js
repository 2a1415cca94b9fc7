// Checks that imports run one way, and that source imports only what its package declares.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { dirname, join, relative, resolve } from "node:path";
import { root } from "./toolchain.js";

const LAYERS = [
  ["protocol", "pool", "native"],
  ["auth", "fs", "client"],
  ["server", "fs-s3"],
  ["cluster", "redis"],
  ["admin"],
  ["cli", "bench"],
];
const IMPORT = /(?:\bfrom\s+|\bimport\s*\(?\s*)"([^"\s]+)"/g;

const layerOf = (name) => LAYERS.findIndex((layer) => layer.includes(name.replace("@hawser/", "")));
const packageOf = (specifier) => specifier.split("/", specifier.startsWith("@") ? 2 : 1).join("/");

function* problemsIn(folder) {
  const { name, dependencies = {}, optionalDependencies } = JSON.parse(readFileSync(join(folder, "package.json")));
  const declared = Object.keys({ ...dependencies, ...optionalDependencies });
  if (layerOf(name) < 0) yield `${name} has no layer in scripts/check-imports.js`;
  for (const other of declared.filter((dependency) => dependency.startsWith("@hawser/"))) {
    if (layerOf(other) >= layerOf(name)) yield `${name} may not depend on ${other}, which is not in a lower layer`;
  }
  const source = join(folder, "src");
  const files = readdirSync(source, { recursive: true }).filter((file) => /(?<!\.test)\.ts$/.test(file));
  for (const file of files.map((inSource) => join(source, inSource))) {
    for (const [, specifier] of readFileSync(file, "utf8").matchAll(IMPORT)) {
      const allowed = specifier.startsWith(".")
        ? resolve(dirname(file), specifier).startsWith(folder)
        : isBuiltin(specifier) || declared.includes(packageOf(specifier));
      if (!allowed) yield `${relative(root, file)} imports ${specifier}, which ${name} does not depend on`;
    }
  }
}

const problems = ["packages", "apps"]
  .flatMap((group) => readdirSync(join(root, group)).map((name) => join(root, group, name)))
  .filter((folder) => existsSync(join(folder, "package.json")))
  .flatMap((folder) => [...problemsIn(folder)]);
for (const problem of problems) console.error(problem);
if (problems.length > 0) process.exit(1);
console.log("Imports run one way.");
