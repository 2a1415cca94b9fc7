import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { installCommand, isInstalled, PROGRAMS } from "./programs.js";

const missingPrograms = () => Object.keys(PROGRAMS).filter((name) => !isInstalled(name));

function aptGet(...args) {
  const env = { ...process.env, DEBIAN_FRONTEND: "noninteractive" };
  const { status, stderr } = spawnSync("apt-get", args, { env, encoding: "utf8", stdio: ["ignore", "ignore", "pipe"] });
  if (status !== 0) console.warn(`apt-get ${args[0]} failed: ${stderr}`);
}

export default function installMissingPrograms() {
  const missing = missingPrograms();
  if (missing.length > 0 && process.getuid?.() === 0 && existsSync("/etc/debian_version")) {
    console.log(`Installing programs for the tests: ${missing.join(", ")}`);
    aptGet("update");
    aptGet("install", "--yes", "--no-install-recommends", ...missing.flatMap((name) => PROGRAMS[name].packages));
  }
  const stillMissing = missingPrograms();
  if (stillMissing.length > 0) {
    console.warn(
      `Tests that need ${stillMissing.join(", ")} cannot run. To enable them: ${installCommand(stillMissing)}`,
    );
  }
}
