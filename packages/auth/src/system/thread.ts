// Runs on the pool: each of these may wait for a directory server.
import { readFileSync } from "node:fs";
import { accountDatabase, pamCheck, windowsLogon } from "@hawser/native";
import { isCheckable, usableHash } from "./shadow.js";

// What getusershell(3) assumes where there is no /etc/shells.
const STANDARD_SHELLS = ["/bin/sh", "/bin/csh"];

function loaded<T>(calls: T | undefined): T {
  if (calls === undefined) throw new Error("This thread could not load the native calls.");
  return calls;
}

function linesOf(file: string): string[] | undefined {
  try {
    return readFileSync(file, "utf8").split("\n");
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return undefined;
    throw error;
  }
}

const operations = {
  lookUp(name: string) {
    const database = loaded(accountDatabase());
    const shells = linesOf("/etc/shells")?.map((line) => line.trim()) ?? STANDARD_SHELLS;
    const entry = database.passwd(name);
    if (!entry) return undefined;
    const { uid, gid, home, shell } = entry;
    const account = {
      name: entry.name,
      home: home.startsWith("/") ? home : undefined,
      identity: { uid, gid, groups: database.groups(entry) },
      superuser: uid === 0,
    };
    return { account, validShell: shells.includes(shell || "/bin/sh") };
  },

  /** `decoy` costs what this machine's hashes cost: the newest account shows the method in use. */
  hashes(name: string) {
    const database = loaded(accountDatabase());
    const [entry, shadow] = [database.passwd(name), database.shadow(name)];
    const decoy = linesOf("/etc/shadow")
      ?.map((line) => line.split(":")[1] ?? "")
      .findLast(isCheckable);
    return { hash: entry && usableHash(entry.password, shadow), decoy };
  },

  askPam: (service: string, name: string, password: string, address: string) =>
    loaded(pamCheck())({ service, name, password, address }),

  logOn(name: string, password: string) {
    const windows = loaded(windowsLogon());
    const token = windows.logOn(name, password);
    if (token === undefined) return undefined;
    try {
      return { token, ...windows.ownerOf(token) };
    } catch (error) {
      windows.close(token);
      throw error;
    }
  },
};

export type Operations = typeof operations;

export interface Task {
  readonly operation: keyof Operations;
  readonly args: readonly unknown[];
}

export default function run({ operation, args }: Task): unknown {
  return (operations[operation] as (...args: readonly unknown[]) => unknown)(...args);
}
