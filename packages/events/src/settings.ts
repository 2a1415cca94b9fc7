import type { RedisSettings } from "@hawser/redis";
import type { ChangeEvent } from "@hawser/server";

export const EVENT_TYPES = [
  "fileReceived",
  "unconfirmedFileReceived",
  "fileSent",
  "fileDeleted",
  "renamed",
  "directoryCreated",
  "directoryRemoved",
] as const satisfies readonly ChangeEvent["type"][];

/** Times are in milliseconds. */
export interface WebhookSettings {
  readonly url: string;
  readonly secret?: string;
  readonly timeout?: number;
  readonly attempts?: number;
  readonly retryDelay?: number;
  readonly maxRetryDelay?: number;
  readonly concurrency?: number;
}

export interface EventSettings {
  readonly types?: readonly ChangeEvent["type"][];
  readonly webhook?: WebhookSettings;
  readonly queue?: string | { readonly name: string; readonly prefix?: string };
  /** In bytes. */
  readonly outboxSize?: number;
}

/** The types that need recording: none, if events have nowhere to go. */
export function recordedTypes({ types, webhook, queue }: EventSettings): readonly ChangeEvent["type"][] {
  return (webhook ?? queue) ? (types ?? ["fileReceived"]) : [];
}

// Redis Cluster hashes only what is between a key's first "{" and the next "}", if that is not empty.
const HASH_TAG = /^[^{]*\{[^}]+\}/;

/** Throws if events could not be delivered with these settings. */
export function checkEventSettings({ types = [], webhook, queue }: EventSettings, redis?: RedisSettings): void {
  const unknown = types.find((type) => !EVENT_TYPES.includes(type));
  if (unknown !== undefined) throw new RangeError(`"${String(unknown)}" is not one of ${EVENT_TYPES.join(", ")}.`);
  if (webhook && !(URL.canParse(webhook.url) && /^https?:/i.test(webhook.url))) {
    throw new TypeError("webhook.url must be an http:// or https:// URL.");
  }
  if (!queue) return;
  if (!redis) throw new Error("events.queue needs the redis key.");
  const { name, prefix = "bull" } = typeof queue === "string" ? { name: queue } : queue;
  if (typeof redis === "string" || !redis.cluster || HASH_TAG.test(`${prefix}:${name}`)) return;
  throw new Error(
    "events.queue needs a prefix in braces on Redis Cluster, so that its keys share a slot. " +
      `Write queue: { name: ${name}, prefix: "{${prefix.replace(/[{}]/g, "") || "bull"}}" }, and give your workers the same.`,
  );
}

export const outboxSize = (settings: EventSettings) => settings.outboxSize ?? 1024 ** 3;
