// What operations run on, a session or a pool, and how both try again.
import { setTimeout as delay } from "node:timers/promises";
import { ConnectionError, TemporaryError } from "../errors.js";
import type { Settings } from "../options.js";
import type { Connection } from "./connection.js";
import type { Knowledge } from "./knowledge.js";

export type Operation<T> = (connection: Connection) => Promise<T>;

export interface RunOptions {
  readonly signal?: AbortSignal;
  /** Asked after a failure: whether the operation may run again. By default it may. */
  readonly repeatable?: () => boolean;
  /** Grows while the operation gets on. An attempt that got further than any before it resets the back-off. */
  readonly progress?: () => number;
  /** How much of a connection it needs. By default it only sends commands. */
  readonly needs?: "commands" | "brief transfer" | "whole connection";
}

export interface Runner {
  readonly settings: Settings;
  readonly knowledge: Knowledge;
  run<T>(operation: Operation<T>, options?: RunOptions): Promise<T>;
}

/** For an operation that must not be sent twice, since the first may have taken effect. */
export const ONCE: RunOptions = { repeatable: () => false };

const BAD_CERTIFICATE = /CERT|SIGNATURE/;

export function mayPass(error: unknown): boolean {
  return error instanceof ConnectionError ? !BAD_CERTIFICATE.test(String(error.code)) : error instanceof TemporaryError;
}

/** `attempt` calls `begin` once it has a connection. Until then, any operation may be tried again. */
export async function retrying<T>(
  attempt: (begin: () => void) => Promise<T>,
  { attempts, delay: firstDelay, maxDelay }: Settings["retry"],
  { signal, repeatable = () => true, progress = () => 0 }: RunOptions,
  ended: AbortSignal,
): Promise<T> {
  for (let failures = 0, furthest = progress(); ;) {
    let begun = false;
    try {
      ended.throwIfAborted();
      return await attempt(() => (begun = true));
    } catch (error) {
      if (progress() > furthest) [failures, furthest] = [0, progress()];
      if (failures >= attempts || !mayPass(error) || (begun && !repeatable())) throw error;
      const either = AbortSignal.any([ended, ...(signal ? [signal] : [])]);
      // Varied, so that many clients do not come back in the same moment.
      const wait = Math.min(maxDelay, firstDelay * 2 ** failures++) * (0.75 + Math.random() / 4);
      await delay(wait, undefined, { signal: either }).catch(() => either.throwIfAborted());
    }
  }
}
