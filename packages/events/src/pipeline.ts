import { randomUUID } from "node:crypto";
import type { RedisSettings } from "@hawser/redis";
import type { ChangeEvent, Logger } from "@hawser/server";
import { reasonOf } from "../system-errors.js";
import { Destinations } from "./destinations/destinations.js";
import { Fullness } from "./fullness.js";
import type { Failure } from "./outbox/format.js";
import { Outbox } from "./outbox/outbox.js";
import { Rounds } from "./rounds.js";
import { checkQueue, outboxSize, recordedTypes, type EventSettings } from "./settings.js";

// After a kill, what was delivered since the last save is sent again.
const SAVE_INTERVAL = 250;

export interface EventSurroundings {
  readonly stateDir: string;
  readonly redis?: RedisSettings;
  readonly logger: Logger;
  /** Called at each change, and before `startEvents` resolves if the outbox starts full. */
  readonly onFull: (full: boolean) => void;
}

export interface EventPipeline {
  /** Resolves once the event is on the disk, even if the outbox is full. Types that were not chosen are ignored. */
  record(event: ChangeEvent): Promise<void>;
  configure(settings: EventSettings): Promise<void>;
  /** `backlog` counts the events that the slowest destination has yet to get. */
  status(): Promise<{ backlog: number; failed: number }>;
  /** At most 1000. */
  failed(): Promise<Failure[]>;
  /** One failed event, or all. Resolves to how many will be sent again. */
  retry(id?: string): Promise<number>;
  close(): Promise<void>;
}

export async function startEvents(initial: EventSettings, surroundings: EventSurroundings): Promise<EventPipeline> {
  const { stateDir, redis, logger, onFull } = surroundings;
  checkQueue(initial, redis);
  const outbox = await Outbox.open(stateDir, initial, logger);
  const destinations = new Destinations(outbox, redis, logger);
  const fullness = new Fullness(outbox, logger, onFull);
  let settings = initial;
  let configuring: Promise<unknown> = Promise.resolve();
  let closing: Promise<void> | undefined;

  const upkeep = new Rounds("The outbox's upkeep", logger, async () => {
    await fullness.survey(outboxSize(settings));
    return SAVE_INTERVAL;
  });

  async function apply(next: EventSettings): Promise<void> {
    // A new destination's starting point must be on the disk before an event is recorded for it.
    outbox.add(next);
    await outbox.save();
    settings = next;
    await destinations.configure(next);
    await fullness.survey(outboxSize(next));
  }

  async function shutDown(): Promise<void> {
    await configuring;
    await Promise.all([destinations.close(), upkeep.stop()]);
    await outbox.close().catch((err: unknown) => logger.warn({ err }, "Cannot save the outbox's progress"));
  }

  function checkOpen(): void {
    if (closing) throw new Error("The outbox is closed.");
  }

  const pipeline: EventPipeline = {
    async record({ type, ...details }) {
      if (!recordedTypes(settings).includes(type)) return;
      checkOpen();
      try {
        await outbox.journal.append({ id: randomUUID(), type, time: new Date().toISOString(), ...details });
      } catch (error) {
        fullness.diskFailed(error);
        throw new Error(`Cannot write to the outbox: ${reasonOf(error)}.`, { cause: error });
      }
      fullness.check(outboxSize(settings));
      if (!closing) destinations.wake();
    },
    async configure(next) {
      checkOpen();
      checkQueue(next, redis);
      const applied = configuring.then(() => apply(next));
      configuring = applied.catch(() => {});
      await applied;
    },
    async status() {
      const { failed, retrying } = await outbox.failures.count();
      return { backlog: Math.max(outbox.backlog("webhook").events + retrying, outbox.backlog("queue").events), failed };
    },
    failed: () => outbox.failures.list(),
    retry: (id) => outbox.failures.retry(id),
    close: () => (closing ??= shutDown()),
  };

  try {
    await pipeline.configure(initial);
  } catch (error) {
    await pipeline.close();
    throw error;
  }
  return pipeline;
}
