// Run in a package after tsc: replaces its entry points in dist/ with bundles, since Node takes a millisecond to load
// each module, in every process and thread. Arguments name further entry points, and --with dependencies to take in.
import { readFileSync, rmSync } from "node:fs";
import { isBuiltin } from "node:module";
import { dirname, isAbsolute, posix, relative, resolve, sep } from "node:path";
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

/** Modules find threads and other files from their own URL, so each keeps the one that tsc gave it. */
const keepUrls = {
  name: "keep-urls",
  transform(code, id) {
    if (!id.startsWith(dist + sep)) return undefined;
    return code.replaceAll("import.meta.url", `new URL("%DIST%/${inDist(id)}", import.meta.url).href`);
  },
  renderChunk: (code, { fileName }) => code.replaceAll("%DIST%", posix.relative(dirname(fileName), ".") || "."),
};

const isTakenIn = (id, importer = "") =>
  !isBuiltin(id) &&
  (id.startsWith(".") || isAbsolute(id) || values.with.includes(id) || importer.includes("node_modules"));

rmSync("dist/chunks", { recursive: true, force: true });
await build({
  input: Object.fromEntries(entries.map((entry) => [entry.replace(/\.js$/, ""), resolve(dist, entry)])),
  platform: "node",
  external: (id, importer) => !isTakenIn(id, importer),
  plugins: [keepUrls],
  output: { dir: dist, chunkFileNames: "chunks/[name].js", keepNames: true, minifyInternalExports: false },
});
