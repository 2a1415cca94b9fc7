import type { Connection } from "../connection/connection.js";
import type { Runner } from "../connection/runner.js";
import { ignore } from "../connection/waiting.js";
import { sizeAndTime, trySetTime } from "../remote/times.js";

const MINUTE = 60_000;
const ZONE_STEP = 15 * MINUTE;
const FURTHEST_ZONE = 14 * 60 * MINUTE;
// No zone is this far off, so a server that ignores the new time is told from one that shifts it.
const TRIAL_SHIFT = 24 * 60 * MINUTE;
// One refusal may be for one file, such as another owner's.
const MOST_REFUSALS = 3;

/** Finds out whether a server keeps the times that it is given. FEAT does not tell: vsftpd does unannounced, and others only say so. */
export class ServerClock {
  readonly #runner: Runner;
  #trials: Promise<unknown> = Promise.resolve();
  #refusals = 0;
  #offset: number | undefined;

  constructor(runner: Runner) {
    this.#runner = runner;
  }

  /** What a dry run goes by, since the trial changes a file's time for a moment. */
  guess(signal: AbortSignal): Promise<number | undefined> {
    const keepsTimes = async ({ knowledge, welcome }: Connection) =>
      knowledge.features.has("MFMT") || welcome.includes("vsFTPd") ? 0 : undefined;
    return this.#runner.run(keepsTimes, { signal });
  }

  /** How much later than it was set the server shows a time; `undefined` if it keeps none. `shown` is this file's. */
  offset(path: string, shown: Date, signal: AbortSignal): Promise<number | undefined> {
    const found = this.#trials.then(async () => {
      if (this.#offset !== undefined || this.#refusals >= MOST_REFUSALS) return this.#offset;
      this.#offset = await this.#runner.run((connection) => tryOn(connection, path, shown.getTime()), { signal });
      if (this.#offset === undefined) this.#refusals++;
      return this.#offset;
    });
    this.#trials = found.catch(ignore);
    return found;
  }
}

/** It sets an earlier time, so that a trial that is cut off makes the file look changed, not current. */
async function tryOn(connection: Connection, path: string, shown: number): Promise<number | undefined> {
  const given = shown - TRIAL_SHIFT;
  if (!(await trySetTime(connection, path, new Date(given)))) return undefined;
  const { modified } = await sizeAndTime(connection, path);
  const offset = modified && Math.round((modified.getTime() - given) / ZONE_STEP) * ZONE_STEP;
  const isKept = offset !== undefined && Math.abs(offset) <= FURTHEST_ZONE;
  await trySetTime(connection, path, new Date(shown - (isKept ? offset : 0)));
  return isKept ? offset : undefined;
}
