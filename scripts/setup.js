import { build } from "./toolchain.js";

build({ quiet: process.argv.includes("--quiet") });
