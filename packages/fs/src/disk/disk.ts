import type { SystemIdentity } from "@hawser/native";
import { StalledError } from "@hawser/pool";
import { StorageError } from "../storage-error.js";
import { send, sendInBatch, type PendingTask, type TaskScope } from "./batches.js";
import { libuvShares } from "./disk-threads.js";
import type { DiskResult, DiskTask } from "./task.js";
import type { Operations } from "./operations.js";

type ArgumentsOf<Name extends keyof Operations> =
  Parameters<Operations[Name]> extends [unknown, ...infer Rest] ? Rest : never;

/** What must still be done for a task that never started, if it was to close a descriptor. */
function cleanupFor({ operation, args }: DiskTask): DiskTask | undefined {
  if (operation === "commitUpload") {
    return { operation: "abortUpload", args: [args[0], args[2], { resumable: false, guardOldFile: true }] };
  }
  return operation === "abortUpload" || operation === "close" ? { operation, args } : undefined;
}

// Their arguments and results are bytes or survive JSON.
const BRIEF = new Set<keyof Operations>([
  "stat",
  "openDownload",
  "openUpload",
  "close",
  "partSize",
  "realPath",
  "isSuperseded",
  "writeInPlace",
]);

const isBrief = ({ operation, args }: DiskTask) => BRIEF.has(operation) || (operation === "commitUpload" && !args[1]);

/** One call of `perform`. */
class Call implements PendingTask {
  readonly #scope: TaskScope;
  readonly #resolve: (value: never) => void;
  readonly #reject: (error: unknown) => void;
  readonly operation: keyof Operations;
  readonly args: readonly unknown[];
  readonly bytes: Uint8Array | undefined;
  readonly timeout: number;

  constructor(
    scope: TaskScope,
    task: DiskTask,
    timeout: number,
    resolve: (value: never) => void,
    reject: (error: unknown) => void,
  ) {
    this.#scope = scope;
    this.#resolve = resolve;
    this.#reject = reject;
    this.operation = task.operation;
    this.args = task.args;
    this.bytes = task.bytes;
    this.timeout = timeout;
  }

  start(): void {
    if (isBrief(this)) sendInBatch(this.#scope, this);
    else void send(this.#scope, [this], false);
  }

  settle({ value, failure }: DiskResult): void {
    if (!failure) return this.#resolve(value as never);
    const { kind, text, cause } = failure;
    this.#reject(new StorageError(kind, { text, cause: cause === undefined ? undefined : new Error(cause) }));
  }

  fail(cause: unknown): void {
    const cleanup = cause instanceof StalledError && cleanupFor(this);
    const ignore = () => {};
    if (cleanup) new Call(this.#scope, cleanup, Infinity, ignore, ignore).start();
    this.#reject(new StorageError("unavailable", { cause }));
  }
}

/** The event loop's side of one root on the disk. */
export class Disk implements TaskScope {
  readonly identity: SystemIdentity | undefined;
  readonly root: string;
  readonly followsLinks: boolean;
  readonly owner: string;
  readonly key: unknown;
  readonly #timeout: number;

  constructor(root: string, identity: SystemIdentity | undefined, timeout: number, followsLinks: boolean) {
    this.followsLinks = followsLinks;
    this.identity = identity;
    this.root = root;
    this.#timeout = timeout;
    // System accounts may all have the root `/`.
    this.owner = identity && "uid" in identity ? `${root}\0${identity.uid}` : root;
    const rights = !identity
      ? root
      : "uid" in identity
        ? `${this.owner} ${identity.gid} ${identity.groups.join()}`
        : undefined;
    this.key = rights === undefined ? this : followsLinks ? rights : `\0${rights}`;
  }

  /** Whether `call` would wait behind calls that hang. The pool, which can grow, is the way round them. */
  get isLibuvBlocked(): boolean {
    return libuvShares().isBlocked(this.owner);
  }

  /** Runs an operation on the pool. */
  perform<Name extends keyof Operations>(
    operation: Name,
    ...args: ArgumentsOf<Name>
  ): Promise<ReturnType<Operations[Name]>> {
    const given: unknown[] = args;
    const bytes = given.at(-1) instanceof Uint8Array ? (given.pop() as Uint8Array) : undefined;
    return new Promise((resolve, reject) =>
      new Call(this, { operation, args, bytes }, this.#timeout, resolve, reject).start(),
    );
  }

  /** Runs a call on libuv's threads, of which one root never takes more than its share. */
  async call<T>(start: () => Promise<T>): Promise<T> {
    try {
      return await libuvShares().run(this.owner, this.#timeout, start);
    } catch (cause) {
      throw cause instanceof StalledError ? new StorageError("unavailable", { cause }) : cause;
    }
  }
}
