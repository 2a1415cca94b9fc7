let waiting = 0;

/** How many tasks of this process wait for a thread. */
export const waitingTasks = (): number => waiting;

export async function countedWait<T>(wait: Promise<T>): Promise<T> {
  waiting++;
  try {
    return await wait;
  } finally {
    waiting--;
  }
}
