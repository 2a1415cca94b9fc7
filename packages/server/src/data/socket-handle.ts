// The only place that looks at Node's internals. Where they differ, callers take their portable path.
import type { Socket } from "node:net";

interface Handle {
  readonly fd?: number;
  readonly reading?: boolean;
  readStop(): number;
  readStart(): number;
  getpeername?(out: object): number;
}

const handleOf = (socket: Socket) => (socket as Socket & { _handle?: Handle | null })._handle;

/** Valid only until the next turn of the event loop, in which the socket may close. */
export function descriptorOf(socket: Socket): number | undefined {
  const descriptor = socket.destroyed ? undefined : handleOf(socket)?.fd;
  return descriptor !== undefined && descriptor >= 0 ? descriptor : undefined;
}

/**
 * libuv reports a reset that arrives together with data as an ordinary end of the stream.
 * The kernel still knows: a connection that was reset has no peer.
 */
export function wasReset(socket: Socket): boolean {
  return socket.destroyed || (handleOf(socket)?.getpeername?.({}) ?? 0) !== 0;
}

/** Keeps Node from reading the socket, so that system calls can, until the returned function is called. */
export function holdReading(socket: Socket): () => void {
  const handle = handleOf(socket);
  if (!handle?.reading) return () => {};
  handle.readStop();
  return () => {
    if (!socket.destroyed) handle.readStart();
  };
}
