import { isDeepStrictEqual } from "node:util";
import type { RedisSettings } from "@hawser/redis";
import type { Logger } from "@hawser/server";
import type { Outbox } from "../outbox/outbox.js";
import { outboxSize, type EventSettings } from "../settings.js";
import type { Destination } from "./destination.js";
import { directWebhook } from "./direct-webhook.js";
import { Pending } from "./pending.js";
import { sharedWebhook } from "./shared-webhook.js";
import { userQueue } from "./user-queue.js";
import { Webhook } from "./webhook.js";

const NAMES = ["webhook", "queue"] as const;
type Name = (typeof NAMES)[number];

/** Keeps running what the settings ask for. */
export class Destinations {
  readonly #outbox: Outbox;
  readonly #redis: RedisSettings | undefined;
  readonly #logger: Logger;
  readonly #running = new Map<Name, Destination>();
  #settings: EventSettings = {};

  constructor(outbox: Outbox, redis: RedisSettings | undefined, logger: Logger) {
    this.#outbox = outbox;
    this.#redis = redis;
    this.#logger = logger;
  }

  /** One call at a time. A destination whose settings are unchanged runs on undisturbed. */
  async configure(settings: EventSettings): Promise<void> {
    const before = this.#settings;
    this.#settings = settings;
    for (const name of NAMES) {
      if (this.#running.has(name) && isDeepStrictEqual(before[name], settings[name])) continue;
      await this.#stop(name);
      const started = await (name === "webhook" ? this.#startWebhook() : this.#startQueue());
      if (started) this.#running.set(name, started);
      else this.#forget(name);
    }
  }

  wake(): void {
    for (const destination of this.#running.values()) destination.wake();
  }

  async close(): Promise<void> {
    await Promise.all(NAMES.map((name) => this.#stop(name)));
  }

  async #stop(name: Name): Promise<void> {
    const destination = this.#running.get(name);
    this.#running.delete(name);
    await destination?.close();
  }

  #forget(destination: Name): void {
    const { events } = this.#outbox.backlog(destination);
    if (events > 0) this.#logger.warn({ destination, events }, "Dropped the events of a destination that was removed");
    delete this.#outbox.progress[destination];
  }

  async #startWebhook(): Promise<Destination | undefined> {
    const [settings, progress, logger] = [this.#settings.webhook, this.#outbox.progress.webhook, this.#logger];
    if (!settings || !progress) return undefined;
    const [pending, webhook] = [new Pending(this.#outbox, progress, logger), new Webhook(settings, logger)];
    return this.#redis ? sharedWebhook(pending, webhook, this.#redis, logger) : directWebhook(pending, webhook, logger);
  }

  async #startQueue(): Promise<Destination | undefined> {
    const [queue, progress, redis] = [this.#settings.queue, this.#outbox.progress.queue, this.#redis];
    if (!queue || !progress || !redis) return undefined;
    const keptBytes = () => outboxSize(this.#settings);
    return userQueue(this.#outbox, progress, { queue, redis, logger: this.#logger, keptBytes });
  }
}
