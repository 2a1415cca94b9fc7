// Installs and builds. The build is also the type check of the source.
import { pnpm } from "./toolchain.js";

const options = { quiet: process.argv.includes("--quiet") };

// NODE_ENV=production would otherwise leave out the compiler.
pnpm(["install", "--frozen-lockfile", "--prod=false", "--config.confirm-modules-purge=false"], options);
pnpm(["exec", "turbo", "run", "build"], options);
