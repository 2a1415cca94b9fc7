// Packs each library, and the admin server that the host needs, into artifacts/, or into the folder that is given.
import { rmSync } from "node:fs";
import { resolve } from "node:path";
import { pnpm, root } from "./toolchain.js";

const [, , given] = process.argv;
const folder = given === undefined ? resolve(root, "artifacts") : resolve(given);
if (given === undefined) rmSync(folder, { recursive: true, force: true });
pnpm(["--recursive", "--filter", "./packages/*", "--filter", "@hawser/admin", "pack", "--pack-destination", folder], {
  quiet: true,
});
console.log(`The tarballs are in ${folder}. Install them together: npm install ${folder}/*.tgz`);
