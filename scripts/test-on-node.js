// Runs the tests on the given version of Node. Further arguments go to vitest.
import { otherNode } from "./toolchain.js";

const [version, ...args] = process.argv.slice(2);
otherNode(version, ["node_modules/vitest/vitest.mjs", "run", ...args]);
