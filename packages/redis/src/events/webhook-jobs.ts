import { Worker, type Job } from "bullmq";
import { keyPrefix, type RedisClient } from "../connection.js";
import type { RedisSettings } from "../settings.js";
import { QueueLink, type QueuedEvent } from "./queue-link.js";

const NAME = "webhook";
// Long enough for the sender to see that the job is done. If it misses that, it sends the event again.
const KEEP_COMPLETED = { age: 24 * 3600, count: 100_000 };

export interface WebhookSender {
  readonly attempts: number;
  readonly concurrency: number;
  /** `event` comes from Redis, unchecked. */
  post(event: unknown): Promise<void>;
  delayAfter(attempts: number): number;
}

export interface FailedJob {
  readonly id: string;
  readonly event: unknown;
  readonly error: string;
  readonly attempts: number;
}

function startWorker(connection: RedisClient, prefix: string, sender: WebhookSender): Worker {
  return new Worker(NAME, (job) => sender.post(job.data), {
    connection,
    prefix,
    concurrency: sender.concurrency,
    settings: { backoffStrategy: (attempts) => sender.delayAfter(attempts) },
    // The jobs of a host that died go to another within about 10 s, however often that happens.
    lockDuration: 6000,
    stalledInterval: 2000,
    maxStalledCount: 1_000_000,
    runRetryDelay: 1000,
  });
}

/** The webhook's deliveries, shared by all hosts. From the first call on, this host works on them too. */
export class WebhookJobs {
  readonly #link: QueueLink;
  readonly #attempts: number;

  constructor(settings: RedisSettings, sender: WebhookSender) {
    const prefix = `${keyPrefix(settings)}:events`;
    const options = { name: NAME, prefix, startWorker: (client: RedisClient) => startWorker(client, prefix, sender) };
    this.#link = new QueueLink(settings, options);
    this.#attempts = sender.attempts;
  }

  /** Sees to it that each event has a job, and tells which of them have ended. */
  async offer(events: readonly QueuedEvent[]): Promise<{ delivered: string[]; failed: FailedJob[] }> {
    if (events.length === 0) return { delivered: [], failed: [] };
    const ids = events.map(({ id }) => id);
    return this.#link.use(async (queue, client) => {
      const among = async (state: string) => {
        const scores = await client.zmscore(queue.toKey(state), ids);
        return ids.filter((_, at) => scores[at] !== null);
      };
      const [delivered, failed, present] = await Promise.all([
        among("completed"),
        among("failed"),
        Promise.all(ids.map((id) => client.exists(queue.toKey(id)))),
      ]);
      const missing = events.filter((_, at) => !present[at]);
      if (missing.length > 0) await queue.addBulk(missing.map((event) => this.#jobFor(event)));
      return { delivered, failed: describe(await Promise.all(failed.map((id) => queue.getJob(id)))) };
    });
  }

  /** Some of the jobs, of any host, that failed for good before `time`. */
  failedBefore(time: number): Promise<FailedJob[]> {
    return this.#link.use(async (queue, client) => {
      const ids = await client.zrangebyscore(queue.toKey("failed"), 0, time, "LIMIT", 0, 100);
      return describe(await Promise.all(ids.map((id) => queue.getJob(id))));
    });
  }

  async remove(ids: readonly string[]): Promise<void> {
    if (ids.length > 0) await this.#link.use((queue) => Promise.all(ids.map((id) => queue.remove(id))));
  }

  close(): void {
    this.#link.close();
  }

  #jobFor(event: QueuedEvent) {
    const retries = { attempts: this.#attempts, backoff: { type: "hawser" }, stackTraceLimit: 0 };
    return { name: event.type, data: event, opts: { ...retries, jobId: event.id, removeOnComplete: KEEP_COMPLETED } };
  }
}

function describe(jobs: readonly (Job<unknown> | undefined)[]): FailedJob[] {
  return jobs.flatMap((job) =>
    job?.id ? [{ id: job.id, event: job.data, error: job.failedReason, attempts: job.attemptsMade }] : [],
  );
}
