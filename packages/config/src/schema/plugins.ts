import { statSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { moduleResolve } from "import-meta-resolve";
import * as z from "zod";
import { list, mapping, valueOrMapping } from "./shapes.js";
import { parsedText, quoted, refuse } from "./values.js";

const CONDITIONS = new Set(["node", "import"]);

/** A file, or else a package that is installed in or above `folder`. */
function locate(typed: string, folder: string): string {
  const path = typed.startsWith("file:") ? fileURLToPath(typed) : resolve(folder, typed);
  const found = statSync(path, { throwIfNoEntry: false });
  if (found?.isFile()) return path;
  if (/^(\.|\/|file:)|\.[cm]?[jt]s$/.test(typed) && !/^@?[\w-][\w.-]*\//.test(typed)) {
    refuse(found ? `${path} is a directory. Name the plug-in's file.` : `There is no file ${path}.`);
  }
  try {
    return fileURLToPath(moduleResolve(typed, pathToFileURL(join(folder, "_")), CONDITIONS));
  } catch {
    return refuse(`${quoted(typed)} is neither a file in ${folder} nor a package that is installed there.`);
  }
}

export function pluginKeys(folder: string) {
  const module = parsedText((typed) => locate(typed, folder)).describe("A file, or the name of a package.");
  const plugin = mapping({ module, options: z.unknown().optional().describe("Passed to the plug-in.") });
  const entry = valueOrMapping(module, plugin).transform((one) => (typeof one === "string" ? { module: one } : one));
  return { plugins: list(entry).describe("Modules of your own, which every worker loads.") };
}
