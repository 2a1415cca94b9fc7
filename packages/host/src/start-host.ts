import { forkEarly } from "@hawser/cluster";
import type { ServeFlags } from "./flags.js";
import { WORKER_MODULE } from "./worker-module.js";

/** Serves, with the first worker starting while this process still loads its code and the configuration. */
export async function launch(flags: ServeFlags, reloadAsked: Promise<void>): Promise<void> {
  const discardIfUnused = flags.memory || flags.concurrency === "async" ? async () => {} : forkEarly(WORKER_MODULE);
  try {
    await (await import("./serve.js")).serve(flags, discardIfUnused, reloadAsked);
  } finally {
    await discardIfUnused();
  }
}
