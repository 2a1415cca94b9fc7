import { statSync } from "node:fs";
import { reasonOf } from "@hawser/protocol";

export function checkFolder(path: string): void {
  try {
    if (!statSync(path).isDirectory()) throw new Error("not a directory");
  } catch (error) {
    throw new Error(`Cannot use ${path}: ${reasonOf(error)}.`, { cause: error });
  }
}
