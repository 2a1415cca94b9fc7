import cluster, { type Worker } from "node:cluster";
import { existsSync } from "node:fs";
import { fileURLToPath, pathToFileURL } from "node:url";
import { isOurs, type Environment, type ToPrimary } from "./messages.js";

const WORKER_PROGRAM = fileURLToPath(new URL("../dist/worker.js", import.meta.url));

export interface Forked {
  readonly worker: Worker;
  /** Resolves once the worker listens to messages. */
  readonly ready: Promise<void>;
}

let early: (Forked & { readonly module: string }) | undefined;

export const urlOf = (module: URL | string) =>
  String(typeof module === "string" && !module.startsWith("file:") ? pathToFileURL(module) : module);

export function checkNotBundled(): void {
  // Not only the program, since a user's bundle may well lie beside a dist/worker.js of their own.
  if (existsSync(new URL(import.meta.url)) && existsSync(WORKER_PROGRAM)) return;
  throw new Error(
    "A cluster cannot run from a bundle: its workers load files of the @hawser packages. " +
      'Leave those out of the bundle (esbuild: "--external:@hawser/*") and install them beside it.',
  );
}

function fork(env: Environment, preloaded: string[] = []): Forked {
  // The kernel hands connections straight to the workers, where round robin would pass each through the primary.
  cluster.schedulingPolicy = cluster.SCHED_NONE;
  cluster.setupPrimary({ exec: WORKER_PROGRAM, args: preloaded });
  const worker = cluster.fork(env);
  const ready = new Promise<void>((resolve) => {
    worker.on("message", (message) => isOurs(message) && (message as ToPrimary).hawser === "hello" && resolve());
  });
  return { worker, ready };
}

/**
 * Forks one worker now, which loads the server module while the caller is still preparing `startCluster`.
 * The returned function ends that worker, unless a cluster has taken it, and resolves once it is gone.
 */
export function forkEarly(module: URL | string): () => Promise<void> {
  if (early || !cluster.isPrimary) return async () => {};
  checkNotBundled();
  // As an argument, since this process may be too busy to answer the worker's hello.
  const forked = (early = { ...fork({}, [urlOf(module)]), module: urlOf(module) });
  const { worker } = forked;
  const gone = new Promise<void>((resolve) => {
    const forget = () => {
      if (early === forked) early = undefined;
      resolve();
    };
    worker.on("error", forget).on("exit", forget);
  });
  return async () => {
    if (early !== forked) return;
    early = undefined;
    worker.process.kill("SIGKILL");
    await gone;
  };
}

export function forkFor(module: string, env: Environment): Forked {
  const forked = early;
  // The early worker has the whole environment, and /proc shows that whatever a process deletes.
  if (forked?.module !== module || Object.keys(env).length > 0) return fork(env);
  early = undefined;
  return forked;
}
