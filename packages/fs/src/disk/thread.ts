// Runs on the pool. An operation makes all its system calls in one trip, which is cheaper than a trip for each.
import { closeSync } from "node:fs";
import { toStorageError } from "../storage-error.js";
import { actAs } from "./acting-user.js";
import { Jail } from "./jail.js";
import { Mailbox } from "./mailbox.js";
import { operations } from "./operations.js";
import type { DiskBatch, DiskResult, DiskTask } from "./task.js";
import { closeUpload, type DiskUpload } from "./upload-operations.js";

// Missing files are everyday answers, and collecting a stack for each would cost more than the system call.
Error.stackTraceLimit = 0;

/** Closes what an operation would have closed, had it run. */
function release({ operation, args }: DiskTask): void {
  if (operation === "close") closeSync(args[0] as number);
  if (operation === "commitUpload" || operation === "abortUpload") closeUpload(args[0] as DiskUpload);
}

function perform(jail: Jail, { operation, args, bytes }: DiskTask): unknown {
  return (operations[operation] as (jail: Jail, ...args: readonly unknown[]) => unknown)(jail, ...args, bytes);
}

function run(jail: Jail, { identity }: DiskBatch, task: DiskTask): DiskResult {
  try {
    if (!identity) return { value: perform(jail, task) };
    return {
      value: actAs(
        identity,
        () => perform(jail, task),
        () => release(task),
      ),
    };
  } catch (error) {
    const { kind, text, cause } = toStorageError(error);
    return { failure: { kind, text, cause: cause instanceof Error ? cause.message : undefined } };
  }
}

function runBatch(batch: DiskBatch): DiskResult[] {
  const jail = new Jail(batch.root, batch.followsLinks);
  try {
    return batch.tasks.map((task) => run(jail, batch, task));
  } finally {
    jail.close();
  }
}

export default (work: DiskBatch | SharedArrayBuffer): DiskResult[] | undefined =>
  "tasks" in work ? runBatch(work) : new Mailbox(work).serve(runBatch);
