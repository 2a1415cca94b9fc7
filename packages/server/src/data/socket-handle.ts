// The only place that looks at Node's internals. Where they differ, callers take their portable path.
import { writeSync } from "node:fs";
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

/** Writes ASCII text. When nothing is queued it goes straight to the kernel, which spares a stream's work for each reply. */
export function writeText(socket: Socket, text: string): void {
  const descriptor = socket.writableLength === 0 && socket.writable ? descriptorOf(socket) : undefined;
  let sent = 0;
  try {
    if (descriptor !== undefined) sent = writeSync(descriptor, text, null, "latin1");
  } catch {
    // The stream waits for room, or meets the same error and reports it.
  }
  if (sent < text.length) socket.write(text.slice(sent), "latin1");
}
