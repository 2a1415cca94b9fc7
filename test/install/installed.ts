import { execFile } from "node:child_process";
import { chmodSync, cpSync, existsSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { userEnvironment } from "../support/environment.js";
import { CHECKOUT } from "../support/hawser.js";

const env = userEnvironment();

const execute = async (command, args, cwd) => (await promisify(execFile)(command, args, { cwd, env })).stdout;

/** A repository of the checkout's files as they are now, committed or not, with nothing installed or built. */
async function snapshot(folder) {
  const listed = await execute("git", ["ls-files", "-z", "--cached", "--others", "--exclude-standard"], CHECKOUT);
  for (const file of listed.split("\0")) {
    if (file && existsSync(join(CHECKOUT, file))) cpSync(join(CHECKOUT, file), join(folder, file));
  }
  const settings = ["user.name=test", "user.email=test@localhost", "commit.gpgsign=false"].flatMap((it) => ["-c", it]);
  for (const args of [["init"], ["add", "."], [...settings, "commit", "-qm", "Snapshot"]])
    await execute("git", args, folder);
}

const SOURCES = {
  git: (repository) => `git+file://${repository}`,
  async tarball(repository) {
    await execute("npm", ["pack", "--silent"], repository);
    return join(
      repository,
      readdirSync(repository).find((name) => name.endsWith(".tgz")),
    );
  },
};

/** Installs the command under `prefix`, and removes what it was installed from. */
export async function installGlobally(source, prefix) {
  const repository = mkdtempSync(join(tmpdir(), "hawser-source-"));
  try {
    await snapshot(repository);
    const flags = ["--global", "--prefix", prefix, "--prefer-offline", "--no-audit", "--no-fund"];
    await execute("npm", ["install", ...flags, await SOURCES[source](repository)], prefix);
    chmodSync(prefix, 0o755);
  } finally {
    rmSync(repository, { recursive: true, force: true });
  }
}
