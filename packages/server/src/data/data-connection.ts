import { ReplyError } from "../replies.js";
import type { ClosingSockets } from "../sockets/closing-sockets.js";

const NETWORK_ERRORS = /^(EPIPE|ECONN\w+|ENOTCONN|ENET\w+|EHOST\w+|ETIMEDOUT)$/;

export const lost = (cause?: unknown) =>
  new ReplyError(426, "The data connection was lost; transfer aborted.", { cause });

/** For a call that touches both a socket and a file: tells a lost connection from a failing disk. */
export function blameConnection(error: NodeJS.ErrnoException): never {
  throw NETWORK_ERRORS.test(error.code ?? "") ? lost(error) : error;
}

/** An established data connection. A call returns a promise only if it must wait, and every failure is a 426. */
export interface DataConnection {
  readonly encrypted: boolean;
  /** Whether TLS has ended without the sender's close_notify. */
  readonly lacksCloseNotify?: boolean;
  /** The bytes that `take` would return. */
  readonly buffered: number;
  /** How long the last wait for bytes took, in milliseconds. */
  readonly lastWait: number;
  /** For a system call in this turn of the event loop. */
  descriptor(): number;
  /** Keeps Node from reading, so that system calls can, until the returned function is called. */
  holdReading(): (() => void) | undefined;
  /** Changes as a slow client reads, long before the kernel's large buffer has room for another write. */
  backlog(): number;
  /** Done once the kernel has the bytes, so that their buffer can be used again. */
  write(bytes: Uint8Array): Promise<void> | undefined;
  /** Resolves once the kernel would take more. Without it, only a write can wait for that. */
  room?(): Promise<void>;
  /** Sends only full segments until the end, which wakes the client less often. */
  cork(): void;
  /** `true` once there are bytes to take, and `false` at a clean end. */
  readable(): boolean | Promise<boolean>;
  /** What has been read so far. */
  take(most?: number): Buffer;
  /** Lends the same, in pieces, until `use` settles. It spares copies, and from then on `take` must not be called. */
  lend<T>(use: (pieces: Buffer[]) => Promise<T>): Promise<T>;
  /** Ends a download. Under TLS that takes a close_notify, by which the client knows that it has everything. */
  finishSending(closingSockets: ClosingSockets): Promise<void> | undefined;
  /** Ends an upload that is whole. A TLS client may be waiting for our close_notify. */
  finishReceiving(closingSockets: ClosingSockets): void;
  destroy(): void;
  /** Makes the client's read fail, where a close would look like the end of the file. */
  reset(): void;
}
