// What vitest, pnpm and npm add to the environment. NODE_PATH, for one, lets a program find modules that it lacks.
const RUNNERS = [
  /^(NODE_(PATH|OPTIONS|ENV)|VITEST\w*|TINYPOOL\w*|TEST|MODE|DEV|PROD|SSR|BASE_URL|FORCE_TTY|NO_COLOR|FORCE_COLOR)$/,
  /^(INIT_CWD|PNPM_(PACKAGE_NAME|SCRIPT_SRC_DIR)|TURBO_\w+|p?npm_config_(user_agent|\w*prefix|verify_deps_before_run))$/,
  /^npm_(package_\w+|lifecycle_\w+|command|execpath|node_execpath)$/,
];

/** This process's environment as a user's shell would have it, without the runners' variables and this checkout's tools. */
export function userEnvironment() {
  const kept = Object.entries(process.env).filter(([name]) => !RUNNERS.some((pattern) => pattern.test(name)));
  const folders = process.env.PATH.split(":").filter((folder) => !folder.includes("node_modules/.bin"));
  return { ...Object.fromEntries(kept), PATH: folders.join(":") };
}
