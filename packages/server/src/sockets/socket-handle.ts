// The only place that looks at Node's internals. Where they differ, callers take their portable path.
import { Socket, type Server, type SocketConstructorOpts } from "node:net";

export interface Handle {
  readonly fd?: number;
  readonly reading?: boolean;
  onconnection?(status: number, accepted: Handle | undefined): void;
  readStop(): number;
  readStart(): number;
  getpeername?(out: object): number;
  getsockname?(out: object): number;
  setNoDelay?(enable: boolean): number;
  setKeepAlive?(enable: boolean, seconds: number): number;
  useUserBuffer?(buffer: Buffer): void;
  close(): void;
}

const handleOf = (owner: Socket | Server) => (owner as { _handle?: Handle | null })._handle;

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

const RECORD = Buffer.allocUnsafeSlow(16 * 1024);

/**
 * What the option `onread` does, which Node ignores for TLS on an existing socket. From now on `receive` gets the bytes,
 * valid only during the call. After it returns `false`, reading stops until the next `read`.
 */
export function receiveDirectly(socket: Socket, receive: (bytes: Buffer) => boolean): void {
  const symbols = Object.getOwnPropertySymbols(socket);
  const [buffer, callback] = ["kBuffer", "kBufferCb"].map((name) => symbols.find((key) => key.description === name));
  const handle = handleOf(socket);
  if (!buffer || !callback || !handle?.useUserBuffer) return;
  Reflect.set(socket, buffer, RECORD);
  Reflect.set(socket, callback, (count: number) => receive(count < RECORD.length ? RECORD.subarray(0, count) : RECORD));
  handle.useUserBuffer(RECORD);
}

/** Offers each connection to `take` before Node makes a stream of it. Only Linux is known to hand the options down. */
export function interceptConnections(
  listener: Server,
  { keepAlive }: { keepAlive?: number },
  take: (accepted: Handle) => boolean,
): void {
  const handle = handleOf(listener);
  const usual = handle?.onconnection?.bind(handle);
  if (process.platform !== "linux" || !handle || !usual || handle.setNoDelay?.(true) !== 0) return;
  if (keepAlive !== undefined && handle.setKeepAlive?.(true, keepAlive / 1000) !== 0) return;
  handle.onconnection = (status, accepted) => {
    if (accepted?.fd === undefined || !take(accepted)) usual(status, accepted);
  };
}

export function streamOf(handle: Handle): Socket {
  const options = { handle, allowHalfOpen: true, pauseOnCreate: true, readable: true, writable: true };
  // An error closes the socket, and its owner acts on that.
  return new Socket(options as SocketConstructorOpts).on("error", () => {});
}
