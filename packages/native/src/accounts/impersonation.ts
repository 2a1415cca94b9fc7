import { closeSync, constants, openSync } from "node:fs";
import { optional } from "../libc.js";
import { bindUnixIdentity, type UnixIdentity } from "./unix-identity.js";
import { win32, windowsError } from "./win32.js";

export type SystemIdentity = UnixIdentity | { readonly token: bigint };

/** Blocking calls that change the calling thread alone, for pool threads. */
export interface Impersonation {
  /**
   * Runs synchronous work with an account's rights, or throws without running it. A thread that cannot
   * get its own rights back ends at once, since its next task would run as the wrong user.
   */
  runAs<T>(identity: SystemIdentity, work: () => T): T;
  /** Throws unless the account that is being impersonated may write to this file. */
  checkWritable(path: string | Buffer): void;
}

function runner(assume: (identity: SystemIdentity, undo: (() => void)[]) => void): Impersonation["runAs"] {
  return (identity, work) => {
    const undo: (() => void)[] = [];
    try {
      assume(identity, undo);
      return work();
    } finally {
      try {
        for (const step of undo.reverse()) step();
      } catch {
        // On a worker thread this ends the thread, not the process.
        process.exit(1);
      }
    }
  };
}

function onLinux(): Impersonation | undefined {
  const calls = bindUnixIdentity();
  if (!calls) return undefined;
  return {
    runAs: runner((identity, undo) => {
      if ("token" in identity) throw new TypeError("A logon token means nothing outside Windows.");
      calls.assume(identity, undo);
    }),
    checkWritable: (path) => calls.checkWritable(path),
  };
}

function onWindows(): Impersonation | undefined {
  const calls = win32();
  if (!calls) return undefined;
  return {
    runAs: runner((identity, undo) => {
      if (!("token" in identity)) throw new TypeError("A uid means nothing on Windows.");
      if (!calls.impersonate(identity.token)) throw windowsError("ImpersonateLoggedOnUser", calls.lastError());
      undo.push(() => {
        if (!calls.revertToSelf()) throw windowsError("RevertToSelf", calls.lastError());
      });
    }),
    // Node's `access` ignores access control lists.
    checkWritable: (path) => closeSync(openSync(path, constants.O_WRONLY)),
  };
}

/** `undefined` without koffi, and on anything but 64-bit Windows and 64-bit Linux from 5.8 on. */
export const impersonation = optional(() => (process.platform === "win32" ? onWindows() : onLinux()));
