import type { Logger } from "@hawser/server";
import type { Delivery } from "../outbox/format.js";
import { Repeater } from "../repeater.js";
import type { Destination } from "./destination.js";
import type { Pending } from "./pending.js";
import type { Webhook } from "./webhook.js";

const IDLE = 500;

/** Posts straight from the outbox. */
export function directWebhook(pending: Pending, webhook: Webhook, logger: Logger): Destination {
  const running = new Map<Delivery, Promise<void>>();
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

  async function run(delivery: Delivery): Promise<void> {
    await attempt(delivery).catch((err: unknown) => logger.error({ err }, "Cannot keep a failed event; it is retried"));
    running.delete(delivery);
    repeater.wake();
  }

  const repeater = new Repeater("The webhook's delivery", logger, async () => {
    await pending.fill();
    const now = performance.now();
    let pause = IDLE;
    for (const delivery of pending.all) {
      if (running.size >= webhook.concurrency || closed) break;
      if (running.has(delivery)) continue;
      const wait = (notBefore.get(delivery) ?? 0) - now;
      if (wait > 0) pause = Math.min(pause, wait);
      else running.set(delivery, run(delivery));
    }
    return pause;
  });

  return {
    wake: () => repeater.wake(),
    async close() {
      closed = true;
      await repeater.stop();
      webhook.close();
      await Promise.all(running.values());
    },
  };
}
