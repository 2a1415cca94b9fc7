import { setPriority } from "node:os";
import { isMainThread } from "node:worker_threads";

/** For a thread that only computes, so that transfers go first. Only Linux gives each thread a priority of its own. */
export function yieldToOtherThreads(): void {
  try {
    if (process.platform === "linux" && !isMainThread) setPriority(10);
  } catch {
    // It is lower already.
  }
}
