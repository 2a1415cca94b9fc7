/** A timer, or none where the limit is turned off. */
export function deadline(milliseconds: number, expire: () => void): NodeJS.Timeout | undefined {
  return milliseconds > 0 ? setTimeout(expire, milliseconds) : undefined;
}

/** Waits for work, but no longer than this. The work goes on. */
export async function waitAtMost(milliseconds: number, work: Promise<unknown>): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  try {
    await Promise.race([work, new Promise((resolve) => (timer = setTimeout(resolve, milliseconds)))]);
  } finally {
    clearTimeout(timer);
  }
}

/** Settles like `work`, or fails once the time is up. The work goes on. */
export async function orFailAfter<T>(milliseconds: number, work: T | Promise<T>, failure: () => Error): Promise<T> {
  let timer: NodeJS.Timeout | undefined;
  try {
    return await new Promise<T>((resolve, reject) => {
      timer = deadline(milliseconds, () => reject(failure()));
      Promise.resolve(work).then(resolve, reject);
    });
  } finally {
    clearTimeout(timer);
  }
}
