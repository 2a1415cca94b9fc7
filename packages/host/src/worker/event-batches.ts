import { setImmediate as nextTurn } from "node:timers/promises";
import type { ChangeEvent } from "@hawser/server";

/** Gathers the events of one turn of the event loop into one message. They share a write to the outbox anyway. */
export function batchEvents(send: (events: ChangeEvent[]) => Promise<unknown>) {
  let batch: { events: ChangeEvent[]; sent: Promise<unknown> } | undefined;
  async function sendSoon(events: ChangeEvent[]): Promise<unknown> {
    await nextTurn();
    batch = undefined;
    return send(events);
  }
  return (event: ChangeEvent): Promise<unknown> => {
    const events = batch?.events ?? [];
    events.push(event);
    return (batch ??= { events, sent: sendSoon(events) }).sent;
  };
}
