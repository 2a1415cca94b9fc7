import { execFileSync } from "node:child_process";
import { reasonOf } from "@hawser/protocol";
import type { Account } from "./config.js";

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
