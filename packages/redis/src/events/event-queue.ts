import type { RedisSettings } from "../settings.js";
import { QueueLink, type QueuedEvent } from "./queue-link.js";

export interface QueueName {
  readonly name: string;
  readonly prefix?: string;
}

// A mark that has expired only means that events are added again.
const MARK_SECONDS = 7 * 24 * 3600;

const ADVANCE_MARK = `
if tonumber(redis.call("GET", KEYS[1]) or -1) < tonumber(ARGV[1]) then return 0 end
redis.call("SET", KEYS[1], ARGV[2], "EX", ARGV[3])
return 1`;

/**
 * The queue of a user's own workers. Beside its jobs, each sender keeps a mark of how far it has come.
 * A Redis that loses jobs, by a restart or a failover, loses the later mark too, and that is how the sender can tell.
 */
export class EventQueue {
  readonly #link: QueueLink;
  readonly #mark: string;

  constructor(settings: RedisSettings, { name, prefix = "bull" }: QueueName, sender: string) {
    this.#link = new QueueLink(settings, { name, prefix });
    this.#mark = `hawser:v1:${sender}`;
  }

  /** An event whose job still exists is not added twice. */
  async add(events: readonly QueuedEvent[]): Promise<void> {
    const jobs = events.map((event) => ({ name: event.type, data: event, opts: { jobId: event.id } }));
    await this.#link.use((queue) => queue.addBulk(jobs));
  }

  /** Whether workers have finished every job. */
  isDrained(): Promise<boolean> {
    return this.#link.use(async (queue) => {
      return (await queue.getJobCountByTypes("waiting", "active", "delayed", "prioritized", "waiting-children")) === 0;
    });
  }

  async setMark(position: number): Promise<void> {
    await this.#link.use((queue, client) => client.set(queue.toKey(this.#mark), position, "EX", MARK_SECONDS));
  }

  /** Resolves to false, and leaves the mark, if Redis no longer remembers `from`. */
  advanceMark(from: number, to: number): Promise<boolean> {
    return this.#link.use(async (queue, client) => {
      return (await client.eval(ADVANCE_MARK, 1, queue.toKey(this.#mark), from, to, MARK_SECONDS)) === 1;
    });
  }

  close(): void {
    this.#link.close();
  }
}
