/** Runs `work`, which must not reject, again and again with a pause between, and never twice at once. */
export function periodic(pause: number, work: () => Promise<void>) {
  let timer: NodeJS.Timeout | undefined;
  let latest = Promise.resolve();
  let [queued, stopped] = [false, false];

  /** Resolves once a run that began after this call has ended. */
  function now(): Promise<void> {
    if (queued) return latest;
    queued = true;
    return (latest = latest.then(async () => {
      queued = false;
      clearTimeout(timer);
      if (!stopped) await work();
      if (!stopped) timer = setTimeout(() => void now(), pause);
    }));
  }

  return {
    now,
    stop(): void {
      stopped = true;
      clearTimeout(timer);
    },
  };
}
