import type { SystemIdentity } from "@hawser/native";
import { Lane, Turnstile } from "@hawser/pool";
import { StorageError } from "../storage-error.js";
import type { DiskResult, DiskTask, Operations } from "./thread.js";

const CALLS_PER_ROOT = 4;

const lane = new Lane<DiskTask, DiskResult>({
  // The built file, whether this module runs from src or from dist.
  module: new URL("../../dist/disk/thread.js", import.meta.url),
  threads: 4,
  // Each connection has at most two tasks waiting, and refusing one that closes a file would leak it.
  maxQueue: Infinity,
});

const turnstiles = new Map<string, Turnstile>();
// A Windows token is closed when its identity is collected, which must not happen while a thread uses a copy.
const running = new Set<DiskTask>();

type ArgumentsOf<Name extends keyof Operations> =
  Parameters<Operations[Name]> extends [unknown, ...infer Rest] ? Rest : never;

/** The event loop's side of one root on the disk. */
export class Disk {
  readonly identity: SystemIdentity | undefined;
  readonly #root: string;

  constructor(root: string, identity: SystemIdentity | undefined) {
    this.identity = identity;
    this.#root = root;
  }

  /** Runs an operation on the pool. */
  async perform<Name extends keyof Operations>(
    operation: Name,
    ...args: ArgumentsOf<Name>
  ): Promise<ReturnType<Operations[Name]>> {
    const task = { root: this.#root, identity: this.identity, operation, args };
    let result: DiskResult;
    running.add(task);
    try {
      result = await lane.run(task);
    } catch (cause) {
      throw new StorageError("unavailable", { cause });
    } finally {
      running.delete(task);
    }
    if ("kind" in result) throw new StorageError(result.kind, result);
    return result.value as ReturnType<Operations[Name]>;
  }

  /** Runs a call on libuv's threads, of which one root never takes more than its share. */
  async call<T>(start: () => Promise<T>): Promise<T> {
    let turnstile = turnstiles.get(this.#root);
    if (!turnstile) turnstiles.set(this.#root, (turnstile = new Turnstile(CALLS_PER_ROOT)));
    try {
      return await turnstile.run(start);
    } finally {
      if (turnstile.running === 0 && turnstiles.get(this.#root) === turnstile) turnstiles.delete(this.#root);
    }
  }
}
