// npm's `prepare`: puts the command and all that it loads into release/, which is what `npm pack` and a git install ship.
import { chmodSync, cpSync, lstatSync, mkdirSync, mkdtempSync, realpathSync, rmSync, unlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { build, pnpm, root } from "./toolchain.js";

/**
 * To prepare a global install from git, npm runs `npm install` in a temporary clone, still in global mode. That links
 * the clone into the prefix, so the real install would be unpacked through the link and deleted with the clone.
 */
function linkToTemporaryClone() {
  const { npm_config_global_prefix: prefix, _PACOTE_NO_PREPARE_: preparingFromGit } = process.env;
  if (!prefix || !preparingFromGit) return undefined;
  const link = join(prefix, process.platform === "win32" ? "" : "lib", "node_modules", "hawser");
  const isLink = lstatSync(link, { throwIfNoEntry: false })?.isSymbolicLink();
  return isLink && realpathSync(link) === realpathSync(root) ? link : undefined;
}

function assemble() {
  const [scratch, release] = [mkdtempSync(join(tmpdir(), "hawser-release-")), join(root, "release")];
  process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));
  // A tarball holds no symbolic links, so the tree must be flat.
  const flat = ["--config.node-linker=hoisted", "--config.inject-workspace-packages=true"];
  pnpm(["--filter", "@hawser/cli", "deploy", "--prod", ...flat, scratch], { quiet: true });
  rmSync(release, { recursive: true, force: true });
  // A copy, since npm cannot pack pnpm's hard links. pnpm's records and its rewritten manifest name this machine's paths.
  const filter = (path) => !/^(\.bin|\.modules\.yaml|\.pnpm.*|pnpm-(lock|workspace)\.yaml)$/.test(basename(path));
  cpSync(scratch, release, { recursive: true, dereference: true, filter });
  cpSync(join(root, "apps/cli/package.json"), join(release, "package.json"));
  // npm does this only when it makes the link in bin/, and an earlier install may have left one.
  chmodSync(join(release, "dist/main.js"), 0o755);
}

// pnpm runs `prepare` after each install, including the one that this script starts.
if (process.env.npm_config_user_agent?.startsWith("pnpm/")) process.exit(0);

const link = linkToTemporaryClone();
if (link) {
  // Nothing is built yet: npm runs this script again when it packs the clone.
  unlinkSync(link);
  mkdirSync(link);
} else {
  build({ quiet: true });
  assemble();
}
