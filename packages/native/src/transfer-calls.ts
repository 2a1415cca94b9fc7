import { ERRNO, libc, optional, systemError, type CFunction, type Libc } from "./libc.js";

const IPPROTO_TCP = 6;
const TCP_CORK = 3;
const TCP_NOTSENT_LOWAT = 25;
// Half of it must exceed the largest segment, or a corked socket would never ask for more.
const SHORT_QUEUE = 128 * 1024;
const SOL_SOCKET = 1;
const SO_RCVTIMEO = 20;
const SO_SNDTIMEO = 21;
const FIONBIO = 0x5421;
const SIOCOUTQ = 0x5411;
const F_DUPFD_CLOEXEC = 1030;
const F_SETPIPE_SZ = 1031;
const O_NONBLOCK = 0o4000;
const O_CLOEXEC = 0o2000000;
const SPLICE_F_MOVE = 1;
const SPLICE_F_NONBLOCK = 2;
const PIPE_SIZE = 1024 * 1024;
// koffi throws beyond 256 queued calls.
const MAX_QUEUED_CALLS = 200;
// A fast client makes room within moments, and waiting for that on the thread saves a trip through the event loop.
const MAX_WAITING_CALLS = 2;
const LONGEST_WAIT = BigInt64Array.of(0n, 2000n);

/** A kernel buffer between a socket and a file. */
export interface Pipe {
  /** Puts bytes that were read already into the empty pipe, and returns how many it took. */
  put(bytes: Uint8Array): number;
  /** Moves what the socket holds into the pipe, without waiting. Returns 0 if it holds nothing. */
  fillFrom(socket: number, most: number): number;
  /** Moves bytes on to a file, off the event loop. Resolves to 0 if this file cannot be spliced to just now. */
  drainTo(file: number, position: number, count: number): Promise<number>;
  /** Takes bytes back out. */
  take(count: number): Buffer;
  close(): void;
}

/** Moves bytes between files and non-blocking sockets inside the kernel. No call waits for a slow client. */
export interface TransferCalls {
  /** Sends only full segments until the socket is closed. */
  cork(socket: number): void;
  /** Takes little more than the network is ready for. That is faster for a sender that can refill at once. */
  keepQueueShort(socket: number, short: boolean): void;
  /** Like `sendFile`, on the event loop: only for a part of a file that is in memory. */
  sendFileNow(socket: number, file: number, position: number, count: number): number;
  /** The bytes that the peer has not acknowledged yet. */
  unacknowledged(socket: number): number;
  /** @deprecated Use `socketFileCalls`. Resolves to the bytes sent. After 0 (a full socket, the file's end, a file that cannot do it) use an ordinary write. */
  sendFile(socket: number, file: number, position: number, count: number): Promise<number>;
  /** @deprecated Use `socketFileCalls`. `undefined` when the process is out of descriptors or pipe memory. */
  openPipe(): Pipe | undefined;
}

function bind(c: Libc): TransferCalls {
  const setsockopt = c.declare("int setsockopt(int, int, int, const void *, unsigned int)");
  const sendfile = c.declare("intptr_t sendfile(int, int, void *, size_t)");
  const splice = c.declare("intptr_t splice(int, void *, int, void *, size_t, unsigned int)");
  const read = c.declare("intptr_t read(int, void *, size_t)");
  const write = c.declare("intptr_t write(int, const void *, size_t)");
  const fcntl = c.declare("int fcntl(int, int, long)");
  const ioctl = c.declare("int ioctl(int, unsigned long, void *)");
  const pipe2 = c.declare("int pipe2(void *, int)");
  const close = c.declare("int close(int)");
  const notNow = new Set([ERRNO.EAGAIN, ERRNO.EINTR, ERRNO.EINVAL, ERRNO.ENOSYS, ERRNO.EOPNOTSUPP]);
  const offsetNow = new BigInt64Array(1);
  let queued = 0;

  function moved(name: string, result: number): number {
    if (result >= 0) return result;
    const errno = c.errno();
    if (notNow.has(errno)) return 0;
    throw systemError(name, errno);
  }

  function offThread(name: string, call: CFunction, ...args: Parameters<CFunction>): Promise<number> {
    if (queued >= MAX_QUEUED_CALLS) return Promise.resolve(0);
    return new Promise((resolve, reject) => {
      call.async(...args, (error, result) => {
        queued--;
        try {
          if (error) throw error;
          resolve(moved(name, result));
        } catch (failure) {
          reject(failure);
        }
      });
      queued++;
    });
  }

  function setWaiting(socket: number, waiting: boolean): void {
    for (const option of waiting ? [SO_SNDTIMEO, SO_RCVTIMEO] : []) {
      if (setsockopt(socket, SOL_SOCKET, option, LONGEST_WAIT, LONGEST_WAIT.byteLength) < 0) return;
    }
    ioctl(socket, FIONBIO, Int32Array.of(waiting ? 0 : 1));
  }

  // In memory of its own, which the collector does not move while another thread uses it.
  const offsetAt = (position: number) => new BigInt64Array(new ArrayBuffer(8)).fill(BigInt(position));

  return {
    cork(socket) {
      setsockopt(socket, IPPROTO_TCP, TCP_CORK, Int32Array.of(1), 4);
    },

    keepQueueShort(socket, short) {
      setsockopt(socket, IPPROTO_TCP, TCP_NOTSENT_LOWAT, Int32Array.of(short ? SHORT_QUEUE : 0), 4);
    },

    sendFileNow(socket, file, position, count) {
      offsetNow[0] = BigInt(position);
      return moved("sendfile", sendfile(socket, file, offsetNow, count));
    },

    unacknowledged(socket) {
      const count = Buffer.alloc(4);
      return ioctl(socket, SIOCOUTQ, count) === 0 ? count.readInt32LE() : 0;
    },

    async sendFile(socket, file, position, count) {
      // If the socket were closed during the call, its number could pass to another user's connection.
      const held = fcntl(socket, F_DUPFD_CLOEXEC, 0);
      if (held < 0) return 0;
      const offset = offsetAt(position);
      const waits = queued < MAX_WAITING_CALLS;
      if (waits) setWaiting(held, true);
      try {
        return await offThread("sendfile", sendfile, held, file, offset, count);
      } finally {
        // Also keeps the offset alive until the kernel has written to it.
        offset.fill(0n);
        if (waits) setWaiting(held, false);
        close(held);
      }
    },

    openPipe() {
      const ends = new Int32Array(new ArrayBuffer(8));
      if (pipe2(ends, O_NONBLOCK | O_CLOEXEC) < 0) return undefined;
      const [outlet = -1, inlet = -1] = ends;
      const pipe: Pipe = {
        put: (bytes) => moved("write", write(inlet, bytes, bytes.length)),
        fillFrom: (socket, most) =>
          moved("recv", splice(socket, null, inlet, null, most, SPLICE_F_MOVE | SPLICE_F_NONBLOCK)),
        async drainTo(file, position, count) {
          const offset = offsetAt(position);
          await offThread("splice", splice, outlet, null, file, offset, count, SPLICE_F_MOVE);
          return Number(offset[0]) - position;
        },
        take(count) {
          const bytes = Buffer.allocUnsafe(count);
          if (read(outlet, bytes, count) !== count) throw systemError("read", ERRNO.EIO);
          return bytes;
        },
        close() {
          close(outlet);
          close(inlet);
        },
      };
      if (fcntl(inlet, F_SETPIPE_SZ, PIPE_SIZE) >= 0) return pipe;
      pipe.close();
      return undefined;
    },
  };
}

/** `undefined` without koffi, and on systems other than 64-bit Linux. */
export const transferCalls = optional(() => {
  const c = libc();
  return c && bind(c);
});
