// Little is imported here, so that the first worker starts while this process still loads its code and the configuration.
import { forkEarly } from "@hawser/cluster";
import type { ConfigSource, LoadOptions } from "@hawser/config";
import type { Host, HostOptions } from "./contract.js";
import { WORKER_MODULE } from "./worker/worker-module.js";

/** Only as far as can be told before reading. A wrong guess costs a process that is ended again. */
function mayNeedWorkers(source: ConfigSource, { amend }: HostOptions): boolean {
  if (typeof source === "string") return true;
  return (amend && Object.keys(source).length === 0 ? amend({}) : source).concurrency !== "async";
}

function checkSource(source: unknown): void {
  if (typeof source === "string" || (typeof source === "object" && source && !(source instanceof URL))) return;
  throw new TypeError("Give the path of a configuration, or an object.");
}

/** Runs a configuration as the `hawser` command does, and resolves once it listens. */
export async function startHost(config: ConfigSource, options: HostOptions = {}): Promise<Host> {
  checkSource(config);
  // A request to reload must not kill a server that is still starting.
  const reloadAsked = new Promise<void>((resolve) => options.handleSignals && process.on("SIGHUP", () => resolve()));
  const discardEarlyWorker = mayNeedWorkers(config, options) ? forkEarly(WORKER_MODULE) : async () => {};
  try {
    return await (await import("./primary/run.js")).run(config, options, { discardEarlyWorker, reloadAsked });
  } finally {
    await discardEarlyWorker();
  }
}

/** Does all that `startHost` does short of writing and listening, which includes loading the plug-ins. */
export async function checkHost(
  config: ConfigSource,
  options: LoadOptions = {},
): Promise<{ warnings: readonly string[] }> {
  checkSource(config);
  return (await import("./primary/check.js")).check(config, options);
}
