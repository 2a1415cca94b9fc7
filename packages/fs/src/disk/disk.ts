import type { SystemIdentity } from "@hawser/native";
import { StalledError } from "@hawser/pool";
import { StorageError } from "../storage-error.js";
import { runInBatch } from "./batches.js";
import { libuvShares, runOnPool } from "./disk-threads.js";
import type { DiskResult, DiskTask, Operations } from "./thread.js";

// A Windows token is closed when its identity is collected, which must not happen while a thread uses a copy.
const running = new Set<DiskTask>();

type ArgumentsOf<Name extends keyof Operations> =
  Parameters<Operations[Name]> extends [unknown, ...infer Rest] ? Rest : never;

/** What must still be done for a task that never started, if it was to close a descriptor. */
function cleanupFor(task: DiskTask): DiskTask | undefined {
  const { operation, args } = task;
  if (operation === "commitUpload") return { ...task, operation: "abortUpload", args: [args[0], false] };
  if (operation === "continueListing") return { ...task, operation: "close", args: [args[1]] };
  return operation === "abortUpload" || operation === "close" ? task : undefined;
}

const BRIEF = new Set<keyof Operations>(["stat", "openDownload", "openUpload", "close", "partSize", "realPath"]);

const isBrief = ({ operation, args }: DiskTask) => BRIEF.has(operation) || (operation === "commitUpload" && !args[1]);

/** The event loop's side of one root on the disk. */
export class Disk {
  readonly identity: SystemIdentity | undefined;
  readonly root: string;
  readonly #timeout: number;
  /** Whose share of the threads it uses. System accounts may all have the root `/`. */
  readonly #owner: string;

  constructor(root: string, identity: SystemIdentity | undefined, timeout: number) {
    this.identity = identity;
    this.root = root;
    this.#timeout = timeout;
    this.#owner = identity && "uid" in identity ? `${root}\0${identity.uid}` : root;
  }

  /** Whether `call` would wait behind calls that hang. The pool, which can grow, is the way round them. */
  get isLibuvBlocked(): boolean {
    return libuvShares().isBlocked(this.#owner);
  }

  /** Runs an operation on the pool. */
  async perform<Name extends keyof Operations>(
    operation: Name,
    ...args: ArgumentsOf<Name>
  ): Promise<ReturnType<Operations[Name]>> {
    const task = { root: this.root, identity: this.identity, operation, args };
    let result: DiskResult;
    try {
      result = await this.#run(task, this.#timeout);
    } catch (cause) {
      const cleanup = cause instanceof StalledError && cleanupFor(task);
      if (cleanup) this.#run(cleanup, Infinity).catch(() => {});
      throw new StorageError("unavailable", { cause });
    }
    if ("kind" in result) throw new StorageError(result.kind, result);
    return result.value as ReturnType<Operations[Name]>;
  }

  /** Runs a call on libuv's threads, of which one root never takes more than its share. */
  async call<T>(start: () => Promise<T>): Promise<T> {
    try {
      return await libuvShares().run(this.#owner, this.#timeout, start);
    } catch (cause) {
      throw cause instanceof StalledError ? new StorageError("unavailable", { cause }) : cause;
    }
  }

  async #run(task: DiskTask, patience: number): Promise<DiskResult> {
    running.add(task);
    try {
      if (isBrief(task)) return await runInBatch(this.#owner, patience, task);
      return (await runOnPool(this.#owner, patience, [task]))[0] as DiskResult;
    } finally {
      running.delete(task);
    }
  }
}
