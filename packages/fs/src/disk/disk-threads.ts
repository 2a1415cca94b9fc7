// The threads that all roots share. A call to a dead mount cannot be cancelled, so its thread is lost until it returns.
import { Lane, NoThreadError, Shares } from "@hawser/pool";
import type { DiskResult, DiskTask } from "./thread.js";

const STUCK_AFTER = 250;

const poolShares = new Shares({ usual: 4, most: 64, perOwner: 3, stuckAfter: STUCK_AFTER });

// A thread costs 11 MB and a tenth of a second to start, so a task first waits this long for one that is running.
const WAIT_FOR_THREAD = 8;

type DiskLane = Lane<readonly DiskTask[], DiskResult[]>;

// A lane for each thread, the last used on top: piscina would start a thread for every task that finds none ready.
const idleLanes: DiskLane[] = [];
const waiting: ((lane: DiskLane) => void)[] = [];
let [lanes, starting] = [0, false];
let firstLane: DiskLane | undefined;
let patienceTimer: NodeJS.Timeout | undefined;

function giveBack(lane: DiskLane): void {
  const next = waiting.shift();
  if (next) next(lane);
  else idleLanes.push(lane);
  clearTimeout(patienceTimer);
  patienceTimer = undefined;
  growIfNeeded();
}

async function addLane(): Promise<void> {
  [lanes, starting, patienceTimer] = [lanes + 1, true, undefined];
  // The built file, whether this module runs from src or from dist. The first thread stays, with its compiled code.
  const lane: DiskLane = new Lane({
    module: new URL("../../dist/disk/thread.js", import.meta.url),
    threads: 1,
    maxQueue: 0,
    keepThreads: lanes === 1,
  });
  firstLane ??= lane;
  // If it cannot start, the task that gets it finds that out too.
  await lane.run([]).catch(() => {});
  starting = false;
  giveBack(lane);
}

function growIfNeeded(): void {
  if (waiting.length === 0 || starting) return;
  if (lanes === 0) void addLane();
  else patienceTimer ??= setTimeout(() => void addLane(), WAIT_FOR_THREAD);
}

function nextLane(): Promise<DiskLane> {
  return new Promise((resolve) => {
    waiting.push(resolve);
    growIfNeeded();
  });
}

async function runOnLane(tasks: readonly DiskTask[]): Promise<DiskResult[]> {
  const lane = idleLanes.pop() ?? (await nextLane());
  let dropped = false;
  try {
    return await lane.run(tasks);
  } catch (error) {
    // A further thread only adds speed. Without it the tasks still run, which matters to those that close a file.
    dropped = error instanceof NoThreadError && lane !== firstLane;
    if (!dropped) throw error;
    lanes--;
    return runOnLane(tasks);
  } finally {
    if (!dropped) giveBack(lane);
  }
}

export function runOnPool(owner: string, patience: number, tasks: readonly DiskTask[]): Promise<DiskResult[]> {
  return poolShares.run(owner, patience, () => runOnLane(tasks));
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
