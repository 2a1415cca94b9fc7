// Run in a package after tsc: replaces its entry points in dist/ with bundles, since Node takes a millisecond to load
// each module, in every process and thread. Arguments name further entry points, and --with dependencies to take in.
// An export with a `require` condition also gets a CommonJS build, for loaders that cannot require a module, as Jest's.
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { basename, dirname, isAbsolute, posix, relative, resolve, sep } from "node:path";
import { parseArgs } from "node:util";
import { build } from "rolldown";

const { values, positionals } = parseArgs({
  options: { with: { type: "string", multiple: true, default: [] } },
  allowPositionals: true,
});
const { exports = {} } = JSON.parse(readFileSync("package.json", "utf8"));
const dist = resolve("dist");
const inDist = (file) => relative(dist, file).replaceAll(sep, "/");
const entries = [...Object.values(exports).map((entry) => inDist(entry.default)), ...positionals];
const required = Object.values(exports).flatMap((entry) => (entry.require ? inDist(entry.default) : []));

// A user's bundler leaves `import.meta` empty when it writes CommonJS.
const OWN_URL = 'import.meta.url ?? process.getBuiltinModule("node:url").pathToFileURL(__filename)';

/** From the syntax tree, since a message may hold the same words. */
function metaUrlsIn(node) {
  if (typeof node !== "object" || !node) return [];
  const isMetaUrl = node.object?.type === "MetaProperty" && node.property.name === "url";
  return isMetaUrl ? [node] : Object.values(node).flatMap(metaUrlsIn);
}

/** Modules find threads and other files from their own URL, so each keeps the one that tsc gave it. */
const keepUrls = (ownUrl) => ({
  name: "keep-urls",
  transform(code, id) {
    if (!id.startsWith(dist + sep) || !code.includes("import.meta.url")) return undefined;
    const url = `new URL("%DIST%/${inDist(id)}", ${ownUrl}).href`;
    return metaUrlsIn(this.parse(code))
      .sort((a, b) => b.start - a.start)
      .reduce((text, { start, end }) => text.slice(0, start) + url + text.slice(end), code);
  },
  renderChunk: (code, { fileName }) => code.replaceAll("%DIST%", posix.relative(dirname(fileName), ".") || "."),
});

const isTakenIn = (id, importer = "") =>
  !isBuiltin(id) &&
  (id.startsWith(".") || isAbsolute(id) || values.with.includes(id) || importer.includes("node_modules"));

const bundle = (files, extension, ownUrl, output) =>
  build({
    input: Object.fromEntries(files.map((file) => [file.replace(/\.js$/, ""), resolve(dist, file)])),
    platform: "node",
    external: (id, importer) => !isTakenIn(id, importer),
    plugins: [keepUrls(ownUrl)],
    output: {
      dir: dist,
      entryFileNames: `[name].${extension}`,
      chunkFileNames: `chunks/[name].${extension}`,
      keepNames: true,
      minifyInternalExports: false,
      ...output,
    },
  });

/** Not a copy of the declarations, in which a class with private members would be a second type. */
const commonJsTypes = (file) =>
  `// @ts-ignore: "module": "node16" does not know that Node can require an ES module.\nexport * from "./${basename(file)}";\n`;

rmSync("dist/chunks", { recursive: true, force: true });
// First, since the other build overwrites what tsc wrote. Jest refuses `import()` too.
if (required.length > 0)
  await bundle(required, "cjs", "import.meta.url", { format: "cjs", strict: true, dynamicImportInCjs: false });
for (const file of required) writeFileSync(resolve(dist, file.replace(/\.js$/, ".d.cts")), commonJsTypes(file));
await bundle(entries, "js", OWN_URL, { format: "esm" });
