import cluster from "node:cluster";
import { availableParallelism } from "node:os";
import type { ListenOptions, Logger, Server, SharedState } from "@hawser/server";
import { checkNotBundled, urlOf } from "./fork.js";
import type { Address } from "./messages.js";
import { Supervisor } from "./supervisor.js";

// How long a question waits for a worker that is busy or hung.
const ANSWER_TIME = 2000;

type Listener = Pick<ListenOptions, "host" | "port" | "implicitTls">;

/** The default export of a server module. It makes one worker's server, and leaves listening to the cluster. */
export type ServerModule<Data = unknown> = (worker: {
  /** Pass it to `createServer`, and the limits hold over all workers. */
  readonly sharedState: SharedState;
  readonly data: Data;
  /** The listener gets the data of each `update` and `reload`. If it throws, this worker is replaced. */
  readonly onUpdate: (listener: (data: Data) => void) => void;
  /** Resolves to what the cluster's `answer` gives. Both travel as JSON. */
  readonly askPrimary: (question: unknown) => Promise<unknown>;
  /** Sets the function that answers the cluster's `askWorkers`. */
  readonly onQuestion: (answer: (question: unknown) => unknown) => void;
}) => Server | Promise<Server>;

export interface ClusterOptions<Data = unknown> {
  /** The URL or path of a module whose default export is a `ServerModule`. */
  readonly module: URL | string;
  /** Reaches every worker's module, as JSON. */
  readonly data?: Data;
  /** Default: one per CPU. */
  readonly workers?: number;
  readonly listen?: Listener | readonly Listener[];
  /** Changes to the environment that workers inherit. `undefined` leaves a variable out. */
  readonly env?: Readonly<Record<string, string | undefined>>;
  /** Where the workers' limits are counted. By default, in this process. */
  readonly sharedState?: SharedState;
  /** Milliseconds of silence after which a worker is killed and replaced. Default 15 seconds; 0 waits for ever. */
  readonly hangTimeout?: number;
  /** Answers the workers' `askPrimary`. */
  readonly answer?: (question: unknown) => unknown;
  /** Told of workers that end and start, and once of each native part that this system lacks. */
  readonly logger?: Logger;
}

export interface ReloadOptions<Data> extends Pick<ClusterOptions<Data>, "data" | "workers" | "listen" | "env"> {
  /** Milliseconds until an old worker closes its idle connections. Its transfers always finish. Default 1 hour. */
  readonly patience?: number;
}

export interface Cluster<Data = unknown> extends AsyncDisposable {
  /** What was bound, in the order of `listen`. */
  readonly addresses: readonly Address[];
  /** Replaces `data`, also for workers that start later. Resolves once every running worker has it. */
  update(data: Data): Promise<void>;
  /** Replaces the workers one by one, while the old ones keep their clients. If the first cannot start, nothing changes. */
  reload(options?: ReloadOptions<Data>): Promise<void>;
  /** A worker that is starting, or that fails to answer within two seconds, has no `answer`. */
  askWorkers(question: unknown): Promise<{ pid: number; retiring: boolean; answer?: unknown }[]>;
  /** Like a server's `close`. Resolves once every worker has exited. */
  close(options?: { drain?: number }): Promise<void>;
}

function checkCount(workers = 1): void {
  if (!Number.isInteger(workers) || workers < 1) throw new RangeError(`workers must be 1 or more, not ${workers}.`);
}

/** Runs a server on pre-forked workers that share its listening sockets, and replaces those that die or hang. */
export async function startCluster<Data = unknown>(options: ClusterOptions<Data>): Promise<Cluster<Data>> {
  const { module, data, workers = availableParallelism(), listen = {}, env = {}, logger } = options;
  const { hangTimeout = 15_000, answer = () => undefined } = options;
  if (!cluster.isPrimary)
    throw new Error("A worker cannot start a cluster: keep startCluster out of the server module.");
  checkCount(workers);
  checkNotBundled();

  // Loaded only now, so that `forkEarly` need not wait for it.
  const state = options.sharedState ?? (await import("@hawser/server/state")).localState();
  const assignment = { module: urlOf(module), data, listen: [listen].flat(), env };
  const supervisor = new Supervisor(assignment, workers, { state, hangTimeout, answer }, logger);
  await supervisor.start();
  if (logger) (await import("@hawser/native")).logFallbacks(logger);
  return {
    get addresses() {
      return supervisor.addresses;
    },
    update: (next) => supervisor.update(next),
    async reload(next = {}) {
      checkCount(next.workers);
      await supervisor.reload(
        { data: next.data, listen: next.listen && [next.listen].flat(), env: next.env },
        next.workers,
        next.patience ?? 3600_000,
      );
    },
    askWorkers: (question) =>
      Promise.all(
        [...supervisor.workers].map(async (worker) => ({
          pid: worker.pid ?? 0,
          retiring: worker.retiring,
          answer: await worker.ask(question, ANSWER_TIME),
        })),
      ),
    close: ({ drain = 0 } = {}) => supervisor.close(drain),
    [Symbol.asyncDispose]: () => supervisor.close(0),
  };
}
