// Tasks of all users wait in one queue, and go to a thread together, since waking it costs more than most of them do. A
// batch that is overdue gives back the tasks that have not begun. The owner of the task that holds it up is kept apart:
// its tasks go one by one, on threads of their own, until it is prompt again. A thread is added when a task has waited.
import { countQueue } from "@hawser/pool";
import { BatchRunner, type PendingTask } from "./batch-runner.js";

const LARGEST_BATCH = 32;
// Milliseconds. A thread costs 11 MB and a tenth of a second to start, so a task first waits for one that is running.
const TIME = { gathering: 2, check: 12, overdue: 25, slow: 100, keptApart: 5000 };
// A call to a dead mount cannot be cancelled, so its thread is lost until it returns.
const THREADS = { eager: 2, shared: 4, perSlowOwner: 3, generous: 8, apart: 60 };

const HANG = new Error("It has waited behind calls that do not return.");

interface SlowOwner {
  readonly waiting: PendingTask[];
  running: number;
  lastFinish: number;
  until: number;
}

interface Job {
  readonly isLong: boolean;
  readonly since: number;
  /** The task that the last check found it at. */
  seen?: PendingTask;
  apart?: SlowOwner;
}

const brief: PendingTask[] = [];
const long: PendingTask[] = [];
const slowOwners = new Map<string, SlowOwner>();
const jobs = new Map<BatchRunner, Job>();
// The last used is on top, since its code is compiled.
const idle: BatchRunner[] = [];
let starting: BatchRunner | undefined;
let gathering: { since: number; count: number } | undefined;
let lastSharedFinish = 0;
let timer: NodeJS.Timeout | undefined;

const queueOf = (task: PendingTask) => slowOwners.get(task.owner)?.waiting ?? (task.isLong ? long : brief);
const countJobs = (matches: (job: Job) => boolean) => [...jobs.values()].filter(matches).length;
const hasWaited = (queue: readonly PendingTask[], now: number, time = TIME.overdue) =>
  now - (queue[0]?.since ?? now) >= time;

const countWaiting = () =>
  [...slowOwners.values()].reduce((sum, { waiting }) => sum + waiting.length, brief.length + long.length);

countQueue(countWaiting);

function putBack(tasks: PendingTask[]): void {
  for (const task of tasks.reverse()) queueOf(task).unshift(task);
}

export function schedule(task: PendingTask): void {
  queueOf(task).push(task);
  timer ??= setInterval(check, TIME.check);
  if (task.isLong) dispatch();
  else gather();
}

/** Whether a long task may wait a moment for its client, since nothing else needs its thread. */
export const hasSpareThread = () => brief.length + long.length === 0 && jobs.size < THREADS.eager;

// For as long as each turn of the event loop brings more.
function gather(): void {
  if (gathering) return;
  const state = (gathering = { since: performance.now(), count: 0 });
  setImmediate(function turn() {
    const grows = brief.length > state.count && brief.length < LARGEST_BATCH;
    state.count = brief.length;
    if (grows && performance.now() < state.since + TIME.gathering) return void setImmediate(turn);
    gathering = undefined;
    dispatch();
  });
}

function dispatch(): void {
  const now = performance.now();
  const shared = () => countJobs(({ apart }) => !apart);
  // Not sooner: while the processors are busy, a further thread only adds the work of compiling its code.
  const wantsMore = (queue: PendingTask[]) =>
    hasWaited(queue, now, queue === brief ? TIME.slow : TIME.overdue) && shared() < THREADS.shared;
  const isBatchRunning = countJobs(({ isLong, apart }) => !isLong && !apart) > 0;
  if (brief.length > 0 && !gathering && (!isBatchRunning || wantsMore(brief))) start(brief, LARGEST_BATCH, now);
  while (long.length > 0 && (shared() < THREADS.eager || wantsMore(long)) && start(long, 1, now));
  for (const owner of slowOwners.values()) {
    const apart = countJobs((job) => job.apart !== undefined);
    const most = apart < THREADS.generous ? THREADS.perSlowOwner : apart < THREADS.apart ? 1 : 0;
    if (owner.waiting.length > 0 && owner.running < most) start(owner.waiting, 1, now, owner);
  }
}

function start(queue: PendingTask[], count: number, now: number, apart?: SlowOwner): boolean {
  const runner = idle.pop();
  if (runner) run(runner, queue.splice(0, count), { isLong: queue === long, since: now, apart });
  else if (!starting && (jobs.size === 0 || hasWaited(queue, now) || (queue === long && jobs.size < THREADS.eager))) {
    // The first thread stays, with its compiled code.
    run((starting = new BatchRunner(jobs.size === 0)), [], { isLong: false, since: now });
  }
  return runner !== undefined;
}

function run(runner: BatchRunner, tasks: PendingTask[], job: Job): void {
  if (runner !== starting) jobs.set(runner, job);
  if (job.apart) job.apart.running++;
  void runner.run(tasks).then(({ left, error }) => {
    const [now, wasStarting] = [performance.now(), runner === starting];
    jobs.delete(runner);
    if (wasStarting) starting = undefined;
    if (job.apart) finishApart(job.apart, now, now - job.since);
    else if (error === undefined) lastSharedFinish = now;
    putBack(left);
    if (error === undefined) idle.push(runner);
    // A further thread only adds speed. With none at all, the tasks cannot run.
    else if (wasStarting && jobs.size + idle.length === 0) giveUp(() => true, error);
    if (brief.length > 0) gather();
    if (error === undefined) dispatch();
  });
}

function finishApart(owner: SlowOwner, now: number, took: number): void {
  owner.running--;
  owner.lastFinish = now;
  if (took >= TIME.slow) owner.until = now + TIME.keptApart;
}

function keepApart(name: string, job: Job): void {
  const owner = slowOwners.get(name) ?? { waiting: [], running: 0, lastFinish: 0, until: 0 };
  slowOwners.set(name, (job.apart = owner));
  owner.running++;
  putBack([...brief.splice(0), ...long.splice(0)]);
}

function giveUp(isDue: (task: PendingTask, lastFinish: number) => boolean, cause: unknown): void {
  const shared = [brief, long].map((waiting) => ({ waiting, lastFinish: lastSharedFinish }));
  for (const { waiting, lastFinish } of [...shared, ...slowOwners.values()]) {
    const due = new Set(waiting.filter((task) => isDue(task, lastFinish)));
    if (due.size > 0) waiting.push(...waiting.splice(0).filter((task) => !due.has(task)));
    for (const task of due) task.fail(cause, false);
  }
}

function check(): void {
  const now = performance.now();
  for (const [runner, job] of jobs) {
    if (now - job.since < TIME.overdue - TIME.check) continue;
    const task = runner.current;
    const isOverdue = now - job.since >= TIME.overdue;
    if (isOverdue) putBack(runner.withdraw());
    if (isOverdue && task && task === job.seen && task === runner.current && !job.apart) keepApart(task.owner, job);
    job.seen = task;
  }
  for (const [name, owner] of slowOwners) {
    if (owner.running > 0 || now < owner.until) continue;
    slowOwners.delete(name);
    putBack(owner.waiting);
  }
  giveUp(({ since, timeout }, lastFinish) => now - Math.max(since, lastFinish) > timeout, HANG);
  dispatch();
  if (countWaiting() + jobs.size > 0 || starting) return;
  clearInterval(timer);
  timer = undefined;
}
