// Runs the pinned pnpm from .tools/, so that a machine needs only Node and npm.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));

const tools = join(root, ".tools");
const manifestIn = (folder) => JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));

// Settings of the calling `npm run` (a global prefix, say) are not meant for the tools below it.
const inherited = Object.entries(process.env).filter(
  ([name]) =>
    !/^(path|npm_(package|lifecycle)_.*|npm_config_(global|location|prefix|local_prefix|user_agent|dry_run))$/i.test(
      name,
    ),
);
const env = {
  ...Object.fromEntries(inherited),
  PATH: [join(tools, "node_modules", ".bin"), process.env.PATH].join(delimiter),
  TURBO_TELEMETRY_DISABLED: "1",
};

function run(command, args, { quiet = false, shell = false, path = env.PATH }) {
  const result = spawnSync(command, args, {
    cwd: root,
    env: { ...env, PATH: path },
    shell,
    stdio: quiet ? "pipe" : "inherit",
  });
  if (result.status === 0) return;
  if (result.error) console.error(`Cannot run ${command}: ${result.error.message}`);
  else if (quiet) process.stderr.write(Buffer.concat([result.stdout, result.stderr]));
  process.exit(result.status ?? 1);
}

/** Installs `name@version` from npm into a folder of its own, unless it is there. */
function installTool(prefix, pinned) {
  const [name, version] = pinned.split("@");
  const folder = join(root, prefix, "node_modules", name);
  if (existsSync(join(folder, "package.json")) && manifestIn(folder).version === version) return folder;
  console.error(`Installing ${pinned} into ${prefix}/`);
  run("npm", ["install", "--prefix", prefix, "--no-save", "--no-audit", "--no-fund", pinned], {
    quiet: true,
    shell: process.platform === "win32",
  });
  return folder;
}

/** Runs pnpm in the checkout and exits if it fails. A quiet run prints only on failure. */
export function pnpm(args, options = {}) {
  const folder = installTool(".tools", manifestIn(root).packageManager);
  run(process.execPath, [join(folder, "bin", "pnpm.cjs"), ...args], options);
}

/** Installs and builds. The build is also the type check of the source. */
export function build(options) {
  // NODE_ENV=production would otherwise leave out the compiler.
  pnpm(["install", "--frozen-lockfile", "--prod=false", "--config.confirm-modules-purge=false"], options);
  pnpm(["exec", "turbo", "run", "build"], options);
}

/** Runs another version of Node, which is then also the `node` of whatever it starts. */
export function otherNode(version, args) {
  const bin = join(installTool(`.tools/node${parseInt(version)}`, `node@${version}`), "bin");
  run(join(bin, "node"), args, { path: [bin, env.PATH].join(delimiter) });
}
