import type { ListenOptions } from "@hawser/server";
import type { QuestionMessage } from "./questions.js";
import type { StateAnswer, StateRequest } from "./state-messages.js";

export interface Address {
  readonly host: string;
  readonly port: number;
}

/** Changes to this process's environment. `undefined` leaves a variable out. */
export type Environment = Readonly<Record<string, string | undefined>>;

export interface Assignment {
  /** The URL of the server module. */
  readonly module: string;
  readonly data: unknown;
  readonly listen: readonly ListenOptions[];
  readonly env: Environment;
}

export interface Failure {
  readonly message: string;
  readonly code?: string;
  readonly address?: string;
  readonly port?: number;
}

/** It comes with a socket. */
interface Handover {
  readonly hawser: "handover";
  readonly implicitTls?: boolean;
}

export type ToPrimary =
  | Handover
  | { readonly hawser: "load"; readonly load: number }
  | QuestionMessage
  | { readonly hawser: "pong" }
  | { readonly hawser: "hello" }
  | { readonly hawser: "listening"; readonly addresses: readonly Address[] }
  | { readonly hawser: "updated" }
  | { readonly hawser: "failed"; readonly failure: Failure }
  | { readonly hawser: "state"; readonly requests: readonly StateRequest[] };

export type ToWorker =
  | Handover
  | { readonly hawser: "ahead"; readonly ahead: boolean }
  | QuestionMessage
  | { readonly hawser: "ping" }
  | { readonly hawser: "retire"; readonly patience: number }
  | ({ readonly hawser: "start" } & Assignment)
  | { readonly hawser: "update"; readonly data: unknown }
  | { readonly hawser: "close"; readonly drain: number }
  | { readonly hawser: "state"; readonly answers: readonly StateAnswer[] };

/** A user's module may send messages of its own over the same channel. */
export function isOurs(message: unknown): boolean {
  return typeof message === "object" && message !== null && "hawser" in message;
}

// Time for interrupted uploads to become parts once the primary is gone.
export const ORPHAN_LIFETIME = 1000;
