import type { SharedState } from "@hawser/server";
import { batching, type StateAnswer, type StateRequest } from "./messages.js";

/** A worker's view of the state that the primary keeps. */
export function stateClient(send: (requests: StateRequest[]) => void) {
  const request = batching(send);
  const waiting = new Map<number, (answer: StateAnswer) => void>();
  let lastId = 0;

  const state: SharedState = {
    async acquire(claims) {
      const id = ++lastId;
      request({ id, method: "acquire", claims });
      const { refused, error } = await new Promise<StateAnswer>((resolve) => waiting.set(id, resolve));
      if (error !== undefined) throw new Error(error);
      if (refused !== undefined) return { granted: false, key: refused };
      return { granted: true, release: () => request({ id, method: "release" }) };
    },
  };

  function receive(answers: readonly StateAnswer[]): void {
    for (const answer of answers) {
      waiting.get(answer.id)?.(answer);
      waiting.delete(answer.id);
    }
  }
  return { state, receive };
}
