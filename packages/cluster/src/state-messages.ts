import type { SharedState } from "@hawser/server";

export type StateRequest =
  | { readonly id: number; readonly method: keyof SharedState; readonly args: readonly unknown[] }
  | { readonly id: number; readonly method: "release" };

export interface StateAnswer {
  readonly id: number;
  readonly value?: unknown;
  /** Whether the value has a `release`, which stays with the primary. */
  readonly held?: boolean;
  readonly error?: string;
}

/** Gathers the items of one turn of the event loop into one message. */
export function batching<Item>(send: (items: Item[]) => void): (item: Item) => void {
  const items: Item[] = [];
  return (item) => {
    if (items.push(item) === 1) setImmediate(() => send(items.splice(0)));
  };
}
