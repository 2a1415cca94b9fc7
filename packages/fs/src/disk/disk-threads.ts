// The threads that all roots share. A call to a dead mount cannot be cancelled, so its thread is lost until it returns.
import { NoThreadError, Shares } from "@hawser/pool";
import { DiskThread } from "./disk-thread.js";
import type { DiskBatch, DiskResult } from "./task.js";

const STUCK_AFTER = 250;

const poolShares = new Shares({ usual: 4, most: 64, perOwner: 3, stuckAfter: STUCK_AFTER });

// A thread costs 11 MB and a tenth of a second to start, so a task first waits this long for one that is running.
const WAIT_FOR_THREAD = 25;

// The last used is on top. One pool for all would start a thread for every task that finds none ready.
const idle: DiskThread[] = [];
const waiting: ((thread: DiskThread) => void)[] = [];
let threads = 0;
let starting = false;
let first: DiskThread | undefined;
let growthTimer: NodeJS.Timeout | undefined;

function giveBack(thread: DiskThread): void {
  const next = waiting.shift();
  if (!next) return void idle.push(thread);
  next(thread);
  clearTimeout(growthTimer);
  growthTimer = undefined;
  growIfNeeded();
}

async function addThread(): Promise<void> {
  clearTimeout(growthTimer);
  [starting, growthTimer] = [true, undefined];
  // The first thread stays, with its compiled code.
  const thread = new DiskThread(first === undefined);
  first ??= thread;
  threads++;
  // If it cannot start, the task that gets it finds that out too.
  await thread.run({ root: "", identity: undefined, tasks: [] }, false).catch(() => {});
  starting = false;
  giveBack(thread);
}

function growIfNeeded(): void {
  if (waiting.length === 0 || starting) return;
  if (!first) void addThread();
  else growthTimer ??= setTimeout(() => void addThread(), WAIT_FOR_THREAD);
}

function nextThread(): Promise<DiskThread> {
  return new Promise((resolve) => {
    waiting.push(resolve);
    growIfNeeded();
  });
}

async function runOnThread(batch: DiskBatch, isJson: boolean): Promise<DiskResult[]> {
  const thread = idle.pop() ?? (await nextThread());
  let dropped = false;
  try {
    return await thread.run(batch, isJson);
  } catch (error) {
    // A further thread only adds speed. Without it the tasks still run, which matters to those that close a file.
    dropped = error instanceof NoThreadError && thread !== first;
    if (!dropped) throw error;
    threads--;
    return runOnThread(batch, isJson);
  } finally {
    if (!dropped) giveBack(thread);
  }
}

export function runOnPool(owner: string, timeout: number, batch: DiskBatch, isJson: boolean): Promise<DiskResult[]> {
  return poolShares.run(owner, timeout, () => runOnThread(batch, isJson));
}

/** For work that is long, but comes in tasks too short to make anybody wait for a thread. */
export function wantSecondThread(): void {
  if (threads < 2 && !starting) void addThread();
}

/** Until then, a batch that takes long says nothing about its disk. */
export const isThreadStarting = () => starting;

let libuv: Shares | undefined;

/** libuv cannot add threads. One is always left to the rest of the process, which needs it even to start a thread. */
export function libuvShares(): Shares {
  if (libuv) return libuv;
  const threads = Number.parseInt(process.env.UV_THREADPOOL_SIZE ?? "4", 10) || 1;
  const most = Math.max(1, threads - 1);
  const perOwner = Math.max(1, Math.min(4, Math.floor(threads / 2)));
  return (libuv = new Shares({ usual: most, most, perOwner, stuckAfter: STUCK_AFTER }));
}
