import { pnpm } from "./toolchain.js";

pnpm(process.argv.slice(2));
