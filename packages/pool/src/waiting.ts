let waiting = 0;
const queues: (() => number)[] = [];

/** How many tasks of this process wait for a thread. */
export const waitingTasks = (): number => queues.reduce((sum, length) => sum + length(), waiting);

/** For a scheduler with a queue of its own, which `waitingTasks` then counts too. */
export function countQueue(length: () => number): void {
  queues.push(length);
}

export async function countedWait<T>(wait: Promise<T>): Promise<T> {
  waiting++;
  try {
    return await wait;
  } finally {
    waiting--;
  }
}
