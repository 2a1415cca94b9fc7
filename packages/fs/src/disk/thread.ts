// Runs on the pool. An operation makes all its system calls in one trip, which is cheaper than a trip for each.
import { closeSync } from "node:fs";
import type { SystemIdentity } from "@hawser/native";
import { toStorageError, type StorageErrorKind } from "../storage-error.js";
import { actAs } from "./acting-user.js";
import { Jail } from "./jail.js";
import { listingOperations } from "./listing-operations.js";
import { pathOperations } from "./path-operations.js";
import { spaceOperations } from "./space-operations.js";
import { transferOperations, type DiskUpload } from "./transfer-operations.js";

// Missing files are everyday answers, and collecting a stack for each would cost more than the system call.
Error.stackTraceLimit = 0;

const operations = { ...pathOperations, ...listingOperations, ...transferOperations, ...spaceOperations };

export type Operations = typeof operations;

export interface DiskTask {
  readonly root: string;
  readonly identity: SystemIdentity | undefined;
  readonly operation: keyof Operations;
  readonly args: readonly unknown[];
}

/** An error loses its class and fields between threads, so a failure travels as a value. */
export type DiskResult =
  | { readonly value: unknown }
  | { readonly kind: StorageErrorKind; readonly text: string | undefined; readonly cause: unknown };

/** Closes what an operation would have closed, had it run. */
function release({ operation, args }: DiskTask): void {
  if (operation === "continueListing") closeSync(args[1] as number);
  if (operation === "close") closeSync(args[0] as number);
  if (operation === "commitUpload" || operation === "abortUpload") closeSync((args[0] as DiskUpload).file);
}

function run(task: DiskTask): DiskResult {
  const { root, identity, operation, args } = task;
  try {
    const perform = operations[operation] as (jail: Jail, ...args: readonly unknown[]) => unknown;
    const work = () => perform(new Jail(root), ...args);
    return { value: identity ? actAs(identity, work, () => release(task)) : work() };
  } catch (error) {
    const { kind, text, cause } = toStorageError(error);
    return { kind, text, cause };
  }
}

export default (tasks: readonly DiskTask[]): DiskResult[] => tasks.map(run);
