// Waking a thread costs more than most disk operations do, so those of one root that come together travel together.
import { setImmediate as nextTurn } from "node:timers/promises";
import { runOnPool } from "./disk-threads.js";
import type { DiskResult, DiskTask } from "./thread.js";

// A batch that takes longer has met a slow disk, where operations do better side by side.
const LONGEST_WAIT = 10;
const LARGEST_BATCH = 32;

interface Waiting {
  readonly task: DiskTask;
  readonly patience: number;
  readonly resolve: (result: DiskResult) => void;
  readonly reject: (error: unknown) => void;
}

interface Line {
  readonly waiting: Waiting[];
  timer?: NodeJS.Timeout;
  slow?: boolean;
}

const lines = new Map<string, Line>();

async function send(owner: string, batch: readonly Waiting[]): Promise<void> {
  try {
    const results = await runOnPool(
      owner,
      Math.min(...batch.map(({ patience }) => patience)),
      batch.map(({ task }) => task),
    );
    results.forEach((result, at) => batch[at]?.resolve(result));
  } catch (error) {
    for (const { reject } of batch) reject(error);
  }
}

async function work(owner: string, line: Line): Promise<void> {
  // Each turn of the event loop may bring more.
  for (await nextTurn(); line.waiting.length > 0; await nextTurn()) {
    await send(owner, line.waiting.splice(0, LARGEST_BATCH));
    line.slow = false;
    line.timer?.refresh();
  }
  clearTimeout(line.timer);
  lines.delete(owner);
}

export function runInBatch(owner: string, patience: number, task: DiskTask): Promise<DiskResult> {
  return new Promise((resolve, reject) => {
    const [waiting, line] = [{ task, patience, resolve, reject }, lines.get(owner)];
    if (line?.slow) return void send(owner, [waiting]);
    if (line) return void line.waiting.push(waiting);
    const opened: Line = { waiting: [waiting] };
    lines.set(owner, opened);
    const scatter = () => {
      opened.slow = true;
      for (const alone of opened.waiting.splice(0)) void send(owner, [alone]);
    };
    opened.timer = setTimeout(scatter, LONGEST_WAIT);
    void work(owner, opened);
  });
}
