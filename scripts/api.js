// Compares each library's exported API with its record in api/. With --write, rewrites the records.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { CompilerState, Extractor, ExtractorConfig } from "@microsoft/api-extractor";
import { root } from "./toolchain.js";

const { values } = parseArgs({ options: { write: { type: "boolean" }, root: { type: "string", default: root } } });
const [packages, records] = ["packages", "api"].map((name) => resolve(values.root, name));
const scratch = mkdtempSync(join(tmpdir(), "hawser-api-"));
process.on("exit", () => rmSync(scratch, { recursive: true }));

const compilerOptions = {
  target: "es2023",
  lib: ["es2023", "esnext.disposable"],
  module: "nodenext",
  types: ["node"],
  typeRoots: [join(root, "node_modules/@types")],
  strict: true,
  skipLibCheck: true,
};

function entryPointsOf(name) {
  const folder = join(packages, name);
  const manifest = join(folder, "package.json");
  return Object.entries(JSON.parse(readFileSync(manifest, "utf8")).exports).map(([subpath, entry]) => {
    const types = entry.types ?? entry.default.replace(/\.js$/, ".d.ts");
    return ExtractorConfig.prepare({
      packageJsonFullPath: manifest,
      configObject: {
        projectFolder: folder,
        mainEntryPointFilePath: join(folder, types),
        newlineKind: "lf",
        compiler: { overrideTsconfig: { compilerOptions, files: [join(folder, types)] } },
        apiReport: {
          enabled: true,
          reportFileName: name + subpath.slice(1).replaceAll("/", "."),
          reportFolder: scratch,
          reportTempFolder: join(scratch, "drafts"),
          // A type that a signature reaches is promised, whether or not it has an exported name.
          includeForgottenExports: true,
        },
        messages: {
          compilerMessageReporting: { default: { logLevel: "error" } },
          extractorMessageReporting: { default: { logLevel: "none" } },
          tsdocMessageReporting: { default: { logLevel: "none" } },
        },
      },
    });
  });
}

function extract(config, compilerState) {
  const messageCallback = (message) => (message.handled = message.logLevel !== "error");
  if (!Extractor.invoke(config, { localBuild: true, compilerState, messageCallback }).succeeded) process.exit(1);
}

/** Without comments, or notes on which names have them, so that only a change of the API changes a record. */
const declarationsIn = (report) =>
  /```ts\n(.*)```/s
    .exec(report)[1]
    .replace(/^ *\/\/ (@public.*|\(undocumented\)|\(No @packageDocumentation.*)\n/gm, "")
    .replace(/^ *\/\*\*[^]*?\*\/\n/gm, "")
    .trim();

const configs = readdirSync(packages).flatMap(entryPointsOf);
const additionalEntryPoints = configs.map((config) => config.mainEntryPointFilePath);
const compilerState = CompilerState.create(configs[0], { additionalEntryPoints });
for (const config of configs) extract(config, compilerState);

const current = values.write ? records : join(scratch, "current");
rmSync(current, { recursive: true, force: true });
mkdirSync(current);
for (const report of readdirSync(scratch).filter((name) => name.endsWith(".api.md"))) {
  const declarations = declarationsIn(readFileSync(join(scratch, report), "utf8"));
  writeFileSync(join(current, report.replace(/\.api\.md$/, ".txt")), `${declarations}\n`);
}

const read = (file) => (existsSync(file) ? readFileSync(file, "utf8").replaceAll("\r\n", "\n") : undefined);
const names = new Set([...readdirSync(records), ...readdirSync(current)]);
const changed = [...names].filter((name) => read(join(records, name)) !== read(join(current, name)));
if (changed.length > 0) {
  spawnSync("git", ["--no-pager", "diff", "--no-index", records, current], { stdio: "inherit" });
  console.error(`The exported API differs from ${changed.map((name) => `api/${name}`).join(", ")}.`);
  console.error("If that is meant, and docs/compatibility.md allows it: npm run api");
  process.exit(1);
}
console.log(values.write ? "The API is recorded in api/." : "The exported API matches its record.");
