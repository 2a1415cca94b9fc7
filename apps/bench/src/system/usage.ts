// What a process and its descendants use, from /proc.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";

/** A process may end between any two reads. */
function unlessGone<T>(read: () => T, fallback: T): T {
  try {
    return read();
  } catch {
    return fallback;
  }
}

const textOf = (path: string) => unlessGone(() => readFileSync(path, "utf8"), "");
const namesIn = (path: string) => unlessGone(() => readdirSync(path), []);

export const childrenOf = (pid: number): number[] =>
  namesIn(`/proc/${pid}/task`)
    .flatMap((task) => textOf(`/proc/${pid}/task/${task}/children`).match(/\d+/g) ?? [])
    .map(Number);

export const familyOf = (pid: number): number[] => [pid, ...childrenOf(pid).flatMap(familyOf)];

function total(pid: number, file: string, field: string): number {
  const line = new RegExp(`^${field}:\\s*(\\d+)`, "m");
  return familyOf(pid).reduce((sum, member) => sum + Number(line.exec(textOf(`/proc/${member}/${file}`))?.[1] ?? 0), 0);
}

/** In bytes. The proportional set size counts a page that forked processes share only once. */
export const memoryOf = (pid: number): number => total(pid, "smaps_rollup", "Pss") * 1024;
export const threadsOf = (pid: number): number => total(pid, "status", "Threads");
export const descriptorsOf = (pid: number): number => namesIn(`/proc/${pid}/fd`).length;

/** Looks only four times a second, so as to take little from the run. */
export async function watchThreads<T>(
  pid: number,
  see: (threads: number) => void,
  during: () => Promise<T>,
): Promise<T> {
  const timer = setInterval(() => see(threadsOf(pid)), 250);
  try {
    return await during();
  } finally {
    clearInterval(timer);
    see(threadsOf(pid));
  }
}

/** Returns a function that gives the most bytes by which resident memory has grown since. */
export function watchPeak(pid: number): () => number {
  // Writing 5 resets the high-water mark: proc(5).
  for (const member of familyOf(pid)) writeFileSync(`/proc/${member}/clear_refs`, "5");
  const before = total(pid, "status", "VmRSS");
  return () => (total(pid, "status", "VmHWM") - before) * 1024;
}
