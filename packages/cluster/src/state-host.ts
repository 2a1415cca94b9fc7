import type { Reservation, SharedState } from "@hawser/server";
import { batching, type StateAnswer, type StateRequest } from "./state-messages.js";

const isHeld = (value: unknown): value is { release(): void } =>
  typeof value === "object" && value !== null && "release" in value;

/** Serves one worker from the primary's state, and remembers what that worker holds. */
export function stateHost(state: SharedState, send: (answers: StateAnswer[]) => void) {
  const answer = batching(send);
  const held = new Map<number, { release(): void }>();
  const spent = new Map<number, { key: string; bytes: number }>();
  let closed = false;

  async function serve(request: StateRequest): Promise<void> {
    const { id } = request;
    if (request.method === "release") {
      held.get(id)?.release();
      held.delete(id);
      spent.delete(id);
      return;
    }
    const call = state[request.method].bind(state) as (...args: readonly unknown[]) => Promise<unknown>;
    const value = await call(...request.args);
    if (!isHeld(value)) return answer({ id, value });
    if (closed) return value.release();
    held.set(id, value);
    const [quota, , , isSpent] = request.args as Parameters<SharedState["reserve"]>;
    if (isSpent) spent.set(id, { key: quota.key, bytes: (value as Reservation).bytes });
    answer({ id, value, held: true });
  }

  return {
    receive(requests: readonly StateRequest[]): void {
      for (const request of requests)
        serve(request).catch((error: unknown) => answer({ id: request.id, error: String(error) }));
    },
    /** The worker is gone, and everything that it held comes back. */
    close(): void {
      closed = true;
      for (const { key, bytes } of spent.values()) state.addUsage(key, bytes).catch(() => {});
      spent.clear();
      for (const admission of held.values()) admission.release();
      held.clear();
    },
  };
}
