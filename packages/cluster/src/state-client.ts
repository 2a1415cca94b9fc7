import type { SharedState } from "@hawser/server";
import { cachingAdmissions } from "./admission-cache.js";
import { batching, type StateAnswer, type StateRequest } from "./state-messages.js";

/** A worker's view of the state that the primary keeps. */
export function stateClient(send: (requests: StateRequest[]) => void) {
  const request = batching(send);
  const waiting = new Map<number, (answer: StateAnswer) => void>();
  let lastId = 0;

  function remote<Method extends keyof SharedState>(method: Method): SharedState[Method] {
    async function call(...args: unknown[]): Promise<unknown> {
      const id = ++lastId;
      request({ id, method, args });
      const { value, held, error } = await new Promise<StateAnswer>((resolve) => waiting.set(id, resolve));
      if (error !== undefined) throw new Error(error);
      return held ? { ...(value as object), release: () => request({ id, method: "release" }) } : value;
    }
    return call as SharedState[Method];
  }

  const state: SharedState = {
    acquire: cachingAdmissions(remote("acquire")),
    strike: remote("strike"),
    ban: remote("ban"),
    isBanned: remote("isBanned"),
    bans: remote("bans"),
    pace: remote("pace"),
    reserve: remote("reserve"),
    addUsage: remote("addUsage"),
    setUsage: remote("setUsage"),
  };

  function receive(answers: readonly StateAnswer[]): void {
    for (const answer of answers) {
      waiting.get(answer.id)?.(answer);
      waiting.delete(answer.id);
    }
  }
  return { state, receive };
}
