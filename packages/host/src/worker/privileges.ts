import { accessSync, constants } from "node:fs";
import { fileURLToPath } from "node:url";
import type { Config } from "@hawser/config";
import { reasonOf } from "@hawser/protocol";

/** For good, and for all threads. */
export function dropPrivileges({ name, uid, gid, groups }: NonNullable<Config["runAs"]>): void {
  if (uid !== 0 && process.getuid?.() === uid && process.geteuid?.() === uid) return;
  try {
    // The user comes last, since it takes away the right to change the others.
    process.setgroups?.(groups);
    process.setgid?.(gid);
    process.setuid?.(uid);
  } catch (error) {
    throw new Error(`Cannot run as ${name}: ${reasonOf(error)}. Start as root.`, { cause: error });
  }
  // Threads load their code later, and would fail at the first login.
  const program = fileURLToPath(import.meta.url);
  try {
    accessSync(program, constants.R_OK);
  } catch (error) {
    throw new Error(`Cannot run as ${name}, who may not read ${program}. Install Hawser elsewhere.`, { cause: error });
  }
}
