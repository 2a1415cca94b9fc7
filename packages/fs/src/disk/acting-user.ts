// Whose rights this pool thread has just now. Operations are synchronous, so there is one answer at a time.
import { accessSync, constants, statfsSync, statSync } from "node:fs";
import { impersonation, type Impersonation, type SystemIdentity } from "@hawser/native";
import { StorageError } from "../storage-error.js";

const PROC_SUPER_MAGIC = 0x9fa0;

let acting: Impersonation | undefined;
let uid: number | undefined;

export const actingUid = () => (acting ? uid : process.geteuid?.());

/** Runs `work` as the account. If that cannot be, it calls `instead` and throws. */
export function actAs<T>(identity: SystemIdentity, work: () => T, instead: () => void): T {
  try {
    const calls = impersonation();
    if (!calls) throw new Error("Acting as another user needs koffi, and Windows or Linux 5.8 or later.");
    return calls.runAs(identity, () => {
      acting = calls;
      uid = "uid" in identity ? identity.uid : undefined;
      return work();
    });
  } catch (cause) {
    if (acting) throw cause;
    instead();
    throw new StorageError("failed", { cause });
  } finally {
    acting = undefined;
  }
}

export function checkWritable(location: string | Buffer): void {
  if (acting) acting.checkWritable(location);
  else accessSync(location, constants.W_OK);
}

/** The kernel describes a directory to those who may not enter it, and a client would be let in on that answer. */
export function checkSearchable(location: string): void {
  if (acting && process.platform === "linux") statSync(`${location}/.`);
}

/** /proc judges by the process, not by the thread's file identity: it would let a user write root's sysctls. */
export function checkNotProc(location: string): void {
  if (acting && statfsSync(location).type === PROC_SUPER_MAGIC) throw new StorageError("denied");
}
