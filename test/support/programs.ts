// The outside programs that tests run, and the Debian packages that hold them.
import { spawnSync } from "node:child_process";

export const PROGRAMS = {
  curl: { probe: ["curl", "--version"], packages: ["curl"] },
  lftp: { probe: ["lftp", "--version"], packages: ["lftp"] },
  rclone: { probe: ["rclone", "version"], packages: ["rclone"] },
  python3: { probe: ["python3", "-c", "import ftplib, ssl, pty"], packages: ["python3"] },
  namespaces: {
    probe: ["unshare", "--map-root-user", "--mount", "mount", "-t", "tmpfs", "none", "/mnt"],
    packages: ["util-linux", "mount"],
  },
};

const found = new Map();

export function isInstalled(name) {
  const [command, ...args] = PROGRAMS[name].probe;
  if (!found.get(name)) found.set(name, spawnSync(command, args, { stdio: "ignore" }).status === 0);
  return found.get(name);
}

export const installCommand = (names) =>
  `sudo apt-get install ${names.flatMap((name) => PROGRAMS[name].packages).join(" ")}`;

export function skipOrFail(context, remedy) {
  if (process.env.CI === "true") throw new Error(`A test may not be skipped under CI=true. ${remedy}`);
  context.skip(remedy);
}

export function needs(context, name) {
  if (!isInstalled(name)) skipOrFail(context, `To run it: ${installCommand([name])}`);
}
