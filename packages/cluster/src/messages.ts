import type { Claim, ListenOptions } from "@hawser/server";

export interface Address {
  readonly host: string;
  readonly port: number;
}

export type StateRequest =
  | { readonly id: number; readonly method: "acquire"; readonly claims: readonly Claim[] }
  | { readonly id: number; readonly method: "release" };

export interface StateAnswer {
  readonly id: number;
  /** The key of the limit that was reached. */
  readonly refused?: string;
  readonly error?: string;
}

export interface Assignment {
  /** The URL of the server module. */
  readonly module: string;
  readonly data: unknown;
  readonly listen: readonly ListenOptions[];
}

export interface Failure {
  readonly message: string;
  readonly code?: string;
  readonly address?: string;
  readonly port?: number;
}

export type ToPrimary =
  | { readonly hawser: "hello" }
  | { readonly hawser: "listening"; readonly addresses: readonly Address[] }
  | { readonly hawser: "failed"; readonly failure: Failure }
  | { readonly hawser: "state"; readonly requests: readonly StateRequest[] };

export type ToWorker =
  | ({ readonly hawser: "start" } & Assignment)
  | { readonly hawser: "close"; readonly drain: number }
  | { readonly hawser: "state"; readonly answers: readonly StateAnswer[] };

/** A user's module may send messages of its own over the same channel. */
export function isOurs(message: unknown): boolean {
  return typeof message === "object" && message !== null && "hawser" in message;
}

/** Gathers the items of one turn of the event loop into one message. */
export function batching<Item>(send: (items: Item[]) => void): (item: Item) => void {
  const items: Item[] = [];
  return (item) => {
    if (items.push(item) === 1) setImmediate(() => send(items.splice(0)));
  };
}
