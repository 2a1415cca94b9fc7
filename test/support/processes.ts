import { spawn } from "node:child_process";
import { once } from "node:events";
import { onTestFinished } from "vitest";
import { userEnvironment } from "./environment.js";

/** Starts a program that is ended with the test. `stdout` and `stderr` grow as it runs; `ended` gives its status. */
export function launch(command, args, { input, env, ...options } = {}) {
  const child = spawn(command, args.map(String), { env: { ...userEnvironment(), ...env }, ...options });
  const chunks = [];
  const running = {
    child,
    stderr: "",
    get bytes() {
      return Buffer.concat(chunks);
    },
    get stdout() {
      return running.bytes.toString();
    },
    ended: once(child, "close").then(([code, signal]) => code ?? signal),
  };
  child.stdout.on("data", (chunk) => chunks.push(chunk));
  child.stderr.on("data", (chunk) => (running.stderr += chunk));
  child.stdin.on("error", () => {});
  if (input !== false) child.stdin.end(input);
  onTestFinished(async () => {
    child.kill("SIGKILL");
    await running.ended;
  });
  return running;
}

export async function run(command, args, options) {
  const running = launch(command, args, options);
  return Object.assign(running, { status: await running.ended });
}

/** Runs a program that must succeed, and returns its output. */
export async function succeed(command, args, options) {
  const { status, stdout, stderr } = await run(command, args, options);
  if (status !== 0) throw new Error(`${command} ended with ${status}: ${stderr}${stdout.slice(-2000)}`);
  return stdout;
}
