import { statSync } from "node:fs";
import { reasonOf } from "./system-errors.js";

export function checkFolder(path: string, verb = "use"): void {
  try {
    if (!statSync(path).isDirectory()) throw new Error("not a directory");
  } catch (error) {
    throw new Error(`Cannot ${verb} ${path}: ${reasonOf(error)}.`, { cause: error });
  }
}
