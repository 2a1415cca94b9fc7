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

export const outboxSize = (settings: EventSettings) => settings.outboxSize ?? 1024 ** 3;
