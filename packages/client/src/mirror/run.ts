import type { Filter } from "./filter.js";
import type { MirrorAction, MirrorOptions, MirrorResult } from "./options.js";
import { TaskQueue } from "./task-queue.js";
import type { Item, Tree } from "./tree.js";

// Enough to keep a connection's commands and transfers queued.
const TASKS_PER_CONNECTION = 16;

export interface Ends {
  readonly source: Tree;
  readonly target: Tree;
  readonly uploads: boolean;
}

/** What the stages of one mirror share: its ends, its tasks, and what has come of them. */
export class Run {
  readonly ends: Ends;
  readonly options: MirrorOptions;
  readonly filter: Filter;
  readonly signal: AbortSignal;
  readonly result: MirrorResult = { copied: 0, unchanged: 0, deleted: 0, bytes: 0 };
  readonly failures: { path: string; error: unknown }[] = [];
  readonly #tasks: TaskQueue;

  constructor(ends: Ends, options: MirrorOptions, filter: Filter, signal: AbortSignal) {
    [this.ends, this.options, this.filter, this.signal] = [ends, options, filter, signal];
    this.#tasks = new TaskQueue((options.connections ?? 4) * TASKS_PER_CONNECTION);
  }

  /** A failure is recorded under the path, and stops no other task. */
  schedule(kind: "directory" | "file", path: string, work: () => Promise<void>): void {
    this.#tasks.add(kind, async () => {
      // Not within the caller, which may have more to add.
      await Promise.resolve();
      try {
        if (!this.signal.aborted) await work();
      } catch (error) {
        if (!this.signal.aborted) this.failures.push({ path, error });
      }
    });
  }

  /** Waits for every task, and tells whether the whole run is still without a failure. */
  async settled(): Promise<boolean> {
    await this.#tasks.idle();
    this.signal.throwIfAborted();
    return this.failures.length === 0;
  }

  /** In a dry run it only reports. Work that gives `false` has had no effect. */
  async act(action: MirrorAction, work?: () => Promise<unknown>): Promise<void> {
    this.signal.throwIfAborted();
    if (this.options.dryRun || (await work?.()) !== false) this.options.onAction?.(action);
  }

  /** A link may stand for a directory, so a pattern for either protects it. */
  excludes(path: string, { type }: Item): boolean {
    return this.filter.excludes(path, type === "directory") || (type === "link" && this.filter.excludes(path, true));
  }
}
