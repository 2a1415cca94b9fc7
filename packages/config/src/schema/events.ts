import { EVENT_TYPES, type EventSettings } from "@hawser/events";
import { list, mapping, orAbsent, section, valueOrMapping } from "./shapes.js";
import { checkedText, oneOf, positiveDuration, refuse, size, text, wholeNumber } from "./values.js";

const HOUR = 3_600_000;

// The message does not quote it, since a URL may hold a token.
const url = checkedText(
  (typed) => /^https?:$/.test(URL.parse(typed)?.protocol ?? "") || refuse("Give a URL with http:// or https://."),
);

const wait = positiveDuration.refine((milliseconds) => milliseconds <= 24 * HOUR, "Give at most 24h.");

const queueName = checkedText((name) => name.includes(":") && refuse("BullMQ allows no colon in a queue's name."));

const queue = mapping({
  name: queueName,
  prefix: text.optional().describe("BullMQ's key prefix. Default bull; Redis Cluster needs braces, as in {bull}."),
});

const webhook = mapping({
  url: url.describe("It gets each event as a JSON POST."),
  secret: text.optional().describe("The key of the HMAC signature. Without it, requests are not signed."),
  timeout: wait.optional().describe("For one attempt. Default 10s."),
  attempts: wholeNumber(1).optional().describe("After these, the event is kept as failed. Default 300."),
  retryDelay: wait.optional().describe("The first wait, which doubles after each attempt. Default 1s."),
  maxRetryDelay: wait.optional().describe("The longest wait. Default 5m."),
  concurrency: wholeNumber(1, 256).optional().describe("Requests at once, from each host. Default 8."),
} satisfies Record<keyof NonNullable<EventSettings["webhook"]>, unknown>);

export const eventKeys = {
  events: section({
    types: list(oneOf(...EVENT_TYPES))
      .refine((types) => types.length > 0, "List at least one type.")
      .describe("What yields an event. Default fileReceived."),
    webhook: orAbsent(webhook).describe("Post each event to a URL."),
    queue: valueOrMapping(queueName, queue).describe("A BullMQ queue for your own workers. It needs redis."),
    outboxSize: size
      .refine((bytes) => bytes > 0, "Give a size above zero.")
      .describe("With this much undelivered, new uploads are refused. Default 1GiB."),
  } satisfies Record<keyof EventSettings, unknown>).describe("Tell other programs of uploads. It needs stateDir."),
};
