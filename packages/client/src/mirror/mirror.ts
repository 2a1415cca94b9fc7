import { setMaxListeners } from "node:events";
import { Pool } from "../connection/pool.js";
import { probeBatching } from "../connection/probe.js";
import type { Session } from "../connection/session.js";
import { joinRemote } from "../remote/paths.js";
import { Copying } from "./copying.js";
import { Deleting } from "./deleting.js";
import { readFilter } from "./filter.js";
import { localTree } from "./local-tree.js";
import { checkOptions, MirrorError, type MirrorOptions, type MirrorResult } from "./options.js";
import { remoteTree } from "./remote-tree.js";
import { Run } from "./run.js";

interface Roots {
  readonly local: string;
  readonly remote: string;
  readonly uploads: boolean;
}

/** Gives the working directory, in which further connections start too. */
function prepare(session: Session, signal: AbortSignal | undefined): Promise<string> {
  return session.run(
    async (connection) => {
      const directory = (session.restore.directory = await connection.pwd());
      // Paths of other systems, such as VMS, are used from within their directory, one command at a time.
      if (!directory.startsWith("/")) return directory;
      // If the probe has cost the connection, that is made good even where retries are off.
      await probeBatching(connection).catch(() => session.open(signal, session.settings.retry.attempts));
      return directory;
    },
    { signal },
  );
}

export async function mirror(session: Session, roots: Roots, options: MirrorOptions): Promise<MirrorResult> {
  const { local, remote, uploads } = roots;
  // A variable that was never set must not stand for the working directory.
  if (typeof local !== "string" || local === "") throw new TypeError('Name the local folder; the current one is ".".');
  checkOptions(options);
  const [start, filter] = await Promise.all([prepare(session, options.signal), readFilter(options)]);
  // The caller may change directory while the mirror runs, which must not move what it copies and deletes.
  const root = remote.startsWith("/") || !start.startsWith("/") ? remote : remote ? joinRemote(start, remote) : start;
  const pool = new Pool(session, options.connections ?? 4, start.startsWith("/"));
  const stop = new AbortController();
  setMaxListeners(0, stop.signal);
  const follow = (signal: AbortSignal | undefined) => {
    if (signal?.aborted) stop.abort(signal.reason);
    signal?.addEventListener("abort", () => stop.abort(signal.reason), { signal: stop.signal });
  };
  follow(options.signal);
  follow(pool.failed);
  const [here, there] = [localTree(local, uploads ? "source" : "target"), remoteTree(pool, root, stop.signal)];
  const [source, target] = uploads ? [here, there] : [there, here];
  const run = new Run({ source, target, uploads }, options, filter, stop.signal);
  try {
    const copying = new Copying(run, pool);
    await copying.start();
    if (await run.settled()) await new Deleting(run).run(copying);
  } finally {
    stop.abort();
    await pool.close();
  }
  if (run.failures.length > 0) throw new MirrorError(run.failures, run.result);
  return run.result;
}
