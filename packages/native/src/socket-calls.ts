import { ERRNO, libc, optional, systemError, type Libc } from "./libc.js";

const MSG_NOSIGNAL = 0x4000;
const READ_SIZE = 64 * 1024;

/** Reads and writes non-blocking sockets. A lost connection throws. */
export interface SocketCalls {
  /** A byte for each character. Empty at the end, and `undefined` while nothing has come. */
  receiveText(socket: number): string | undefined;
  /** Like `receiveText`. The bytes are valid until the next call. */
  receive(socket: number): Buffer | undefined;
  /** Returns how many bytes the kernel took. Text must be ASCII. */
  send(socket: number, content: string | Uint8Array): number;
}

function bind(c: Libc): SocketCalls {
  const recv = c.declare("intptr_t recv(int, uintptr_t, size_t, int)");
  const sendText = c.declare("intptr_t send(int, const char *, size_t, int)");
  const sendBytes = c.declare("intptr_t send(int, const void *, size_t, int)");
  const scratch = Buffer.allocUnsafeSlow(READ_SIZE);
  const scratchAt = Number(c.addressOf(scratch));

  function throwUnlessBusy(name: string): undefined {
    const errno = c.errno();
    if (errno !== ERRNO.EAGAIN && errno !== ERRNO.EINTR) throw systemError(name, errno);
  }

  return {
    receiveText(socket) {
      const count = recv(socket, scratchAt, READ_SIZE, 0);
      return count < 0 ? throwUnlessBusy("recv") : scratch.toString("latin1", 0, count);
    },
    receive(socket) {
      const count = recv(socket, scratchAt, READ_SIZE, 0);
      return count < 0 ? throwUnlessBusy("recv") : scratch.subarray(0, count);
    },
    send(socket, content) {
      const count = (typeof content === "string" ? sendText : sendBytes)(socket, content, content.length, MSG_NOSIGNAL);
      return count < 0 ? (throwUnlessBusy("send") ?? 0) : count;
    },
  };
}

/** `undefined` without koffi, and on systems other than 64-bit Linux. */
export const socketCalls = optional(() => {
  const c = libc();
  return c && bind(c);
});
