// BullMQ is slow to load, so only those who send events load it.
import type { RedisSettings } from "../settings.js";
import type { EventQueue, QueueName } from "./event-queue.js";
import type { WebhookJobs, WebhookSender } from "./webhook-jobs.js";

export async function openEventQueue(settings: RedisSettings, queue: QueueName, sender: string): Promise<EventQueue> {
  return new (await import("./event-queue.js")).EventQueue(settings, queue, sender);
}

export async function openWebhookJobs(settings: RedisSettings, sender: WebhookSender): Promise<WebhookJobs> {
  return new (await import("./webhook-jobs.js")).WebhookJobs(settings, sender);
}
