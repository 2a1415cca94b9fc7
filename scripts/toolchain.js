// Runs the pinned pnpm from .tools/, so that a machine needs only Node and npm.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));

const tools = join(root, ".tools");
const pnpmFolder = join(tools, "node_modules", "pnpm");
const manifestIn = (folder) => JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));

// Settings of the calling `npm run` (a global prefix, say) are not meant for the tools below it.
const inherited = Object.entries(process.env).filter(
  ([name]) => !/^(path|npm_(package|lifecycle)_.*|npm_config_(global|prefix|local_prefix|user_agent))$/i.test(name),
);
const env = {
  ...Object.fromEntries(inherited),
  PATH: [join(tools, "node_modules", ".bin"), process.env.PATH].join(delimiter),
  TURBO_TELEMETRY_DISABLED: "1",
};

function run(command, args, { quiet = false, shell = false }) {
  const result = spawnSync(command, args, { cwd: root, env, shell, stdio: quiet ? "pipe" : "inherit" });
  if (result.status === 0) return;
  if (result.error) console.error(`Cannot run ${command}: ${result.error.message}`);
  else if (quiet) process.stderr.write(Buffer.concat([result.stdout, result.stderr]));
  process.exit(result.status ?? 1);
}

function installPnpm() {
  const pinned = manifestIn(root).packageManager;
  if (existsSync(pnpmFolder) && `pnpm@${manifestIn(pnpmFolder).version}` === pinned) return;
  console.error(`Installing ${pinned} into .tools/`);
  run("npm", ["install", "--prefix", ".tools", "--no-save", "--no-audit", "--no-fund", pinned], {
    quiet: true,
    shell: process.platform === "win32",
  });
}

/** Runs pnpm in the checkout and exits if it fails. A quiet run prints only on failure. */
export function pnpm(args, options = {}) {
  installPnpm();
  run(process.execPath, [join(pnpmFolder, "bin", "pnpm.cjs"), ...args], options);
}
