import type { RedisSettings } from "@hawser/redis";
import type { Logger } from "@hawser/server";
import type { Progress } from "../outbox/format.js";
import type { Outbox } from "../outbox/outbox.js";
import { Repeater } from "../repeater.js";
import type { EventSettings } from "../settings.js";
import type { Destination } from "./destination.js";

const BATCH = 500;
const IDLE = 500;

interface UserQueueOptions {
  readonly queue: NonNullable<EventSettings["queue"]>;
  readonly redis: RedisSettings;
  readonly logger: Logger;
  /** The most that is kept of what Redis has already taken. */
  readonly keptBytes: () => number;
}

/** Adds events to the user's queue, and keeps them until it has drained, in case Redis loses them. */
export async function userQueue(
  { journal, progress: { id } }: Outbox,
  progress: NonNullable<Progress["queue"]>,
  { queue: named, redis, logger, keptBytes }: UserQueueOptions,
): Promise<Destination> {
  const { openEventQueue } = await import("@hawser/redis");
  const queue = await openEventQueue(redis, typeof named === "string" ? { name: named } : named, id);

  const repeater = new Repeater("Delivery to the queue", logger, async () => {
    const from = progress.next;
    const [atRisk, waiting] = [progress.kept.offset < from.offset, from.offset < journal.end.offset];
    if (!atRisk && !waiting) return IDLE;
    if (!atRisk) await queue.setMark(from.offset);
    const drained = atRisk && (await queue.isDrained());
    const { events, next } = waiting ? await journal.read(from, BATCH) : { events: [], next: from };
    if (events.length > 0) await queue.add(events);
    // Last, since only an intact mark shows that the answers above came from a Redis that had lost nothing.
    if (!(await queue.advanceMark(from.offset, next.offset))) {
      logger.warn({ events: next.count - progress.kept.count }, "Redis has lost jobs of the queue. Adding them again");
      progress.next = progress.kept;
      return 0;
    }
    progress.next = next;
    if (drained) progress.kept = from;
    if (next.offset - progress.kept.offset > keptBytes()) progress.kept = journal.within(keptBytes(), next);
    return waiting ? 0 : IDLE;
  });

  return {
    wake: () => repeater.wake(),
    async close() {
      const stopped = repeater.stop();
      queue.close();
      await stopped;
    },
  };
}
