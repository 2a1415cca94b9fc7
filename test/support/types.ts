import { join } from "node:path";
import { CHECKOUT } from "./hawser.js";
import { run } from "./processes.js";

const FLAGS = ["--noEmit", "--module", "nodenext", "--skipLibCheck", "--types", "node"];

/** What the compiler has to say about files outside the checkout: nothing, if they are right. */
export async function typeErrors(cwd, args) {
  const [compiler, typeRoots] = [".bin/tsc", "@types"].map((path) => join(CHECKOUT, "node_modules", path));
  const { status, stdout, stderr } = await run(compiler, [...FLAGS, "--typeRoots", typeRoots, ...args], { cwd });
  return status === 0 ? "" : `tsc ended with ${status}:\n${stdout}${stderr}`;
}
