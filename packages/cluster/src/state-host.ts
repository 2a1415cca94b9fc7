import type { SharedState } from "@hawser/server";
import { batching, type StateAnswer, type StateRequest } from "./messages.js";

/** Serves one worker from the primary's state, and remembers what that worker holds. */
export function stateHost(state: SharedState, send: (answers: StateAnswer[]) => void) {
  const answer = batching(send);
  const held = new Map<number, { release(): void }>();
  let closed = false;

  async function serve(request: StateRequest): Promise<void> {
    const { id } = request;
    if (request.method === "release") {
      held.get(id)?.release();
      held.delete(id);
      return;
    }
    const admission = await state.acquire(request.claims);
    if (!admission.granted) return answer({ id, refused: admission.key });
    if (closed) return admission.release();
    held.set(id, admission);
    answer({ id });
  }

  return {
    receive(requests: readonly StateRequest[]): void {
      for (const request of requests)
        serve(request).catch((error: unknown) => answer({ id: request.id, error: String(error) }));
    },
    /** The worker is gone, and everything that it held comes back. */
    close(): void {
      closed = true;
      for (const admission of held.values()) admission.release();
      held.clear();
    },
  };
}
