import type { SystemIdentity } from "@hawser/native";
import type { StorageErrorKind } from "../storage-error.js";
import type { Operations } from "./operations.js";

export interface DiskTask {
  readonly operation: keyof Operations;
  readonly args: readonly unknown[];
  /** A last argument, kept apart because it is not JSON. */
  readonly bytes?: Uint8Array | undefined;
}

/** Tasks that travel to a thread together. */
export interface DiskBatch {
  readonly root: string;
  readonly identity: SystemIdentity | undefined;
  /** Default `true`. */
  readonly followsLinks?: boolean | undefined;
  readonly tasks: readonly DiskTask[];
}

/** An error loses its class and fields between threads, so a failure travels as a value. */
export interface DiskResult {
  readonly value?: unknown;
  readonly failure?: { readonly kind: StorageErrorKind; readonly text?: string; readonly cause?: string };
}
