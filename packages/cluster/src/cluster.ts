import cluster from "node:cluster";
import { availableParallelism } from "node:os";
import { pathToFileURL } from "node:url";
import { localState, type ListenOptions, type Logger, type Server, type SharedState } from "@hawser/server";
import type { Address } from "./messages.js";
import { Supervisor } from "./supervisor.js";

/** The default export of a server module. It makes one worker's server, and leaves listening to the cluster. */
export type ServerModule<Data = unknown> = (worker: {
  /** Pass it to `createServer`, and the limits hold over all workers. */
  readonly sharedState: SharedState;
  readonly data: Data;
  /** The listener gets what the cluster's `update` is given. If it throws, this worker is replaced. */
  readonly onUpdate: (listener: (data: Data) => void) => void;
}) => Server | Promise<Server>;

export interface ClusterOptions<Data = unknown> {
  /** The URL or path of a module whose default export is a `ServerModule`. */
  readonly module: URL | string;
  /** Reaches every worker's module, as JSON. */
  readonly data?: Data;
  /** Default: one per CPU. */
  readonly workers?: number;
  readonly listen?: ListenOptions | readonly ListenOptions[];
  /** Told of workers that end and start. */
  readonly logger?: Logger;
}

export interface Cluster<Data = unknown> extends AsyncDisposable {
  /** What was bound, in the order of `listen`. */
  readonly addresses: readonly Address[];
  /** Replaces `data`, also for workers that start later. Resolves once every running worker has it. */
  update(data: Data): Promise<void>;
  /** Like a server's `close`. Resolves once every worker has exited. */
  close(options?: { drain?: number }): Promise<void>;
}

/** Runs a server on pre-forked workers that share its listening sockets, and replaces those that die. */
export async function startCluster<Data = unknown>(options: ClusterOptions<Data>): Promise<Cluster<Data>> {
  const { module, data, workers = availableParallelism(), listen = {}, logger } = options;
  if (!cluster.isPrimary)
    throw new Error("A worker cannot start a cluster: keep startCluster out of the server module.");
  if (!Number.isInteger(workers) || workers < 1) throw new RangeError(`workers must be 1 or more, not ${workers}.`);

  const url = typeof module === "string" && !module.startsWith("file:") ? pathToFileURL(module) : module;
  const supervisor = new Supervisor({ module: String(url), data, listen: [listen].flat() }, localState(), logger);
  return {
    addresses: await supervisor.start(workers),
    update: (next) => supervisor.update(next),
    close: ({ drain = 0 } = {}) => supervisor.close(drain),
    [Symbol.asyncDispose]: () => supervisor.close(0),
  };
}
