import type { Session } from "./session.js";

export interface ConnectionInfo {
  /** Unique over workers and hosts. */
  readonly id: string;
  readonly address: string;
  /** Missing before login. */
  readonly user?: string;
  /** Milliseconds since 1970. */
  readonly since: number;
  readonly tls: boolean;
  readonly transfer?: {
    readonly direction: "download" | "upload";
    /** Missing for a listing, and for a command of your own. */
    readonly path?: string;
    readonly bytes: number;
    readonly size?: number;
    /** In milliseconds. */
    readonly duration: number;
  };
}

export function snapshotOf({ id, address, login, since, control, transfer }: Session): ConnectionInfo {
  return {
    id,
    address,
    user: login.account?.user.name,
    since,
    tls: control.security !== undefined,
    transfer: transfer && {
      direction: transfer.receiving ? "upload" : "download",
      path: transfer.path,
      bytes: transfer.bytes,
      size: transfer.size,
      duration: Math.round(transfer.duration),
    },
  };
}
