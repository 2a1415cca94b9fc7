import { spawn, spawnSync } from "node:child_process";
import { basename } from "node:path";
import { familyOf } from "./usage.js";

export type Command = readonly [string, ...string[]];

export interface Running {
  pid: number;
  /** Rejects if the program fails first. */
  firstLine(): Promise<string>;
  /** All of the output, once the program has succeeded. */
  ended: Promise<string>;
  endInput(): void;
  stop(): Promise<void>;
}

const alive = new Set<number>();

/** Signals a program that `start` began, and its descendants. */
export function signalFamily(pid: number, signal: NodeJS.Signals): void {
  if (!alive.has(pid)) return;
  // The group catches orphans, and the family catches children that left the group.
  for (const target of [-pid, ...familyOf(pid)]) {
    try {
      process.kill(target, signal);
    } catch {
      // It has ended already.
    }
  }
}

const kill = (pid: number): void => signalFamily(pid, "SIGKILL");

export const killAll = (): void => alive.forEach(kill);

/** `limit` is in seconds. */
export function start([program, ...args]: Command, limit?: number): Running {
  const child = spawn(program, args, { detached: true });
  const { pid } = child;
  child.on("error", () => {});
  if (pid === undefined) throw new Error(`${program} could not be started`);
  alive.add(pid);
  let output = "";
  let complaint = "";
  let late = false;
  const timer = limit === undefined ? undefined : setTimeout(() => ((late = true), kill(pid)), limit * 1000);
  child.stdin.on("error", () => {});
  child.stderr.setEncoding("utf8").on("data", (text: string) => (complaint = (complaint + text).slice(-1000)));
  const line = new Promise<string>((resolve) => {
    child.stdout.setEncoding("utf8").on("data", (text: string) => {
      output = (output + text).slice(-10_000);
      if (text.includes("\n")) resolve(output.slice(0, output.indexOf("\n")));
    });
  });
  const ended = new Promise<string>((resolve, reject) => {
    child.on("close", (code, signal) => {
      alive.delete(pid);
      clearTimeout(timer);
      const reason = complaint.trim() || `${basename(program)} ended with ${code ?? signal}`;
      if (code === 0) resolve(output);
      else reject(new Error(late ? `not done in ${limit} s` : reason));
    });
  });
  const gone = ended.catch(() => {});
  return {
    pid,
    ended,
    firstLine: () => Promise.race([line, ended]),
    endInput: () => void child.stdin.end(),
    async stop() {
      kill(pid);
      await gone;
    },
  };
}

export function run(command: Command, limit?: number): Promise<string> {
  const running = start(command, limit);
  running.endInput();
  return running.ended;
}

export const succeeds = ([program, ...args]: Command): boolean =>
  spawnSync(program, args, { stdio: "ignore" }).status === 0;

/** The first version number that a command prints, or nothing if it is not installed. */
export function versionFrom([program, ...args]: Command): string | undefined {
  const { status, stdout } = spawnSync(program, args, { encoding: "utf8" });
  return status === 0 ? /\d+(\.\d+)+/.exec(stdout)?.[0] : undefined;
}
