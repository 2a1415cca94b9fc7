import { execFileSync } from "node:child_process";
import { accessSync, constants } from "node:fs";
import { fileURLToPath } from "node:url";
import { reasonOf } from "../system-errors.js";

export interface Account {
  readonly name: string;
  readonly uid: number;
  readonly gid: number;
  readonly groups: readonly number[];
}

/** From a name, or from `UID:GID`, which need not be in the user database. */
export function lookUpAccount(name: string): Account {
  if (!process.setuid) throw new Error("This system cannot change a process's user.");
  const [, uid, gid] = /^(\d{1,9}):(\d{1,9})$/.exec(name) ?? [];
  if (uid && gid) return { name, uid: Number(uid), gid: Number(gid), groups: [Number(gid)] };
  // Node has no getpwnam, and `id` knows accounts from LDAP too.
  const id = (option: string) => execFileSync("id", [option, "--", name], { encoding: "utf8", stdio: "pipe" });
  try {
    return { name, uid: Number(id("-u")), gid: Number(id("-g")), groups: id("-G").trim().split(" ").map(Number) };
  } catch (error) {
    const ran = typeof (error as { status?: unknown }).status === "number";
    const problem = ran ? `There is no account "${name}"` : `Cannot run id: ${reasonOf(error)}`;
    throw new Error(`${problem}. Give an account's name, or UID:GID.`, { cause: error });
  }
}

/** For good, and for all threads. */
export function dropPrivileges({ name, uid, gid, groups }: Account): void {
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
