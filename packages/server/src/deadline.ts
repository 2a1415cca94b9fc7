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
