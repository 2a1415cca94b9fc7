// Runs on the pool. An operation makes all its system calls in one trip, which is cheaper than a trip for each.
import { toStorageError, type StorageErrorKind } from "../storage-error.js";
import { Jail } from "./jail.js";
import { listingOperations } from "./listing-operations.js";
import { pathOperations } from "./path-operations.js";
import { transferOperations } from "./transfer-operations.js";

// Missing files are everyday answers, and collecting a stack for each would cost more than the system call.
Error.stackTraceLimit = 0;

const operations = { ...pathOperations, ...listingOperations, ...transferOperations };

export type Operations = typeof operations;

export interface DiskTask {
  readonly root: string;
  readonly operation: keyof Operations;
  readonly args: readonly unknown[];
}

/** An error loses its class and fields between threads, so a failure travels as a value. */
export type DiskResult =
  | { readonly value: unknown }
  | { readonly kind: StorageErrorKind; readonly text: string | undefined; readonly cause: unknown };

export default function run({ root, operation, args }: DiskTask): DiskResult {
  try {
    const perform = operations[operation] as (jail: Jail, ...args: readonly unknown[]) => unknown;
    return { value: perform(new Jail(root), ...args) };
  } catch (error) {
    const { kind, text, cause } = toStorageError(error);
    return { kind, text, cause };
  }
}
