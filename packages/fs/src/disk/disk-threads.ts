// The threads that all roots share. A call to a dead mount cannot be cancelled, so its thread is lost until it returns.
import { Lane, Shares } from "@hawser/pool";
import type { DiskResult, DiskTask } from "./thread.js";

const STUCK_AFTER = 250;

const poolShares = new Shares({ usual: 4, most: 64, perOwner: 3, stuckAfter: STUCK_AFTER });

// A lane for each thread, the last used on top: piscina would start a thread for every task that finds none ready.
const idleLanes: Lane<DiskTask, DiskResult>[] = [];

export function runOnPool(owner: string, patience: number, task: DiskTask): Promise<DiskResult> {
  return poolShares.run(owner, patience, async () => {
    // The built file, whether this module runs from src or from dist.
    const lane =
      idleLanes.pop() ??
      new Lane({ module: new URL("../../dist/disk/thread.js", import.meta.url), threads: 1, maxQueue: 0 });
    try {
      return await lane.run(task);
    } finally {
      idleLanes.push(lane);
    }
  });
}

let libuv: Shares | undefined;

/** libuv cannot add threads. One is always left to the rest of the process, which needs it even to start a thread. */
export function libuvShares(): Shares {
  if (libuv) return libuv;
  const threads = Number.parseInt(process.env.UV_THREADPOOL_SIZE ?? "4", 10) || 1;
  const most = Math.max(1, threads - 1);
  const perOwner = Math.max(1, Math.min(4, Math.floor(threads / 2)));
  return (libuv = new Shares({ usual: most, most, perOwner, stuckAfter: STUCK_AFTER }));
}
