import { setTimeout as delay } from "node:timers/promises";
import type { Logger } from "@hawser/server";
import type { Delivery } from "../outbox/format.js";
import { Repeater } from "../repeater.js";
import type { Destination } from "./destination.js";
import type { Pending } from "./pending.js";
import type { Webhook } from "./webhook.js";

const IDLE = 500;
const SHORTEST_ROUND = 25;

/** Posts straight from the outbox. */
export function directWebhook(pending: Pending, webhook: Webhook, logger: Logger): Destination {
  const running = new Set<Delivery>();
  const workers = new Set<Promise<void>>();
  let due: Delivery[] = [];
  const notBefore = new WeakMap<Delivery, number>();
  let closed = false;

  async function attempt(delivery: Delivery): Promise<void> {
    try {
      await webhook.post(delivery.event);
    } catch (error) {
      if (closed) return;
      notBefore.set(delivery, performance.now() + webhook.delayAfter(++delivery.attempts));
      if (delivery.attempts < webhook.attempts) return;
      await pending.keepAsFailed({ ...delivery, error: (error as Error).message });
    }
    pending.settle(delivery.event.id);
  }

  // Goes from one delivery straight to the next, since a round reads the disk and looks at all that are pending.
  async function work(): Promise<void> {
    for (let delivery = due.shift(); delivery && !closed; delivery = due.shift()) {
      running.add(delivery);
      await attempt(delivery).catch((err: unknown) =>
        logger.error({ err }, "Cannot keep a failed event; it is retried"),
      );
      running.delete(delivery);
    }
  }

  function startWorker(): void {
    const worker = work().then(() => {
      workers.delete(worker);
      repeater.wake();
    });
    workers.add(worker);
  }

  const repeater = new Repeater("The webhook's delivery", logger, async () => {
    await pending.fill();
    const now = performance.now();
    let pause = IDLE;
    due = pending.all.filter((delivery) => {
      const wait = (notBefore.get(delivery) ?? 0) - now;
      if (wait > 0) pause = Math.min(pause, wait);
      return wait <= 0 && !running.has(delivery);
    });
    while (due.length > 0 && workers.size < webhook.concurrency && !closed) startWorker();
    // Under a stream of events, a round then finds many.
    await delay(SHORTEST_ROUND);
    return pause - SHORTEST_ROUND;
  });

  return {
    wake: () => repeater.wake(),
    async close() {
      closed = true;
      await repeater.stop();
      webhook.close();
      await Promise.all(workers);
    },
  };
}
