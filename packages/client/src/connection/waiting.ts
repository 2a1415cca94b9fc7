import { ConnectionError } from "../errors.js";

export const timedOutWaitingFor = (what: string, command?: string) =>
  new ConnectionError(`Timed out waiting for ${what}.`, { command, timedOut: true });

/** Settles like `work`, unless the time runs out or the signal fires first. */
export function within<T>(work: Promise<T>, timeout: number, what: string, signal?: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const end = () => {
      clearTimeout(timer);
      signal?.removeEventListener("abort", abort);
    };
    const fail = (error: unknown) => {
      end();
      reject(error);
    };
    const abort = () => fail(signal?.reason);
    const expire = () => fail(timedOutWaitingFor(what));
    const timer = Number.isFinite(timeout) ? setTimeout(expire, timeout) : undefined;
    signal?.addEventListener("abort", abort);
    work.then((value) => {
      end();
      resolve(value);
    }, fail);
    if (signal?.aborted) abort();
  });
}

export function unlessAborted<T>(work: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  return signal ? within(work, Infinity, "", signal) : work;
}

/** Like `unlessAborted`, but `work` has some time after the signal to end by itself. */
export function unlessAbortedFor<T>(grace: number, work: Promise<T>, signal: AbortSignal): Promise<T> {
  return unlessAborted(work, signal).catch((error: unknown) => {
    if (!signal.aborted) throw error;
    return within(work, grace, "").catch(() => Promise.reject(error));
  });
}

/** For a promise whose failure is reported elsewhere, or does not matter. */
export const ignore = () => {};

/** A promise that is settled from outside. Nobody need wait for it. */
export function deferred<T>() {
  let resolve: (value: T) => void = ignore;
  let reject: (error: unknown) => void = ignore;
  const promise = new Promise<T>((...ends) => ([resolve, reject] = ends));
  promise.catch(ignore);
  return { promise, resolve, reject };
}
