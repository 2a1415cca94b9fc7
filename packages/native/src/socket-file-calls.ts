import { ERRNO, libc, optional, systemError, type Libc } from "./libc.js";

const F_DUPFD_CLOEXEC = 1030;
const F_SETPIPE_SZ = 1031;
const O_NONBLOCK = 0o4000;
const O_CLOEXEC = 0o2000000;
const SPLICE_F_MOVE = 1;
const SPLICE_F_NONBLOCK = 2;
const [POLLIN, POLLOUT] = [1, 4];
const PIPE_SIZE = 1024 * 1024;
// Milliseconds. A fast client is ready again within moments, and waiting for that saves a trip through the event loop.
const LONGEST_WAIT = 2;
const LONGEST_CALL = 8;

/** The bytes moved, and the error's number if the socket has failed behind them. */
export interface SocketResult {
  readonly count: number;
  readonly errno?: number;
}

/**
 * Moves bytes between a file and a non-blocking socket inside the kernel. The two moving calls block, so they are for
 * pool threads. They throw if the file has failed.
 */
export interface SocketFileCalls {
  /** A second descriptor, so that the socket's number cannot pass to another connection meanwhile. Below 0 if there is none. */
  hold(socket: number): number;
  release(held: number): void;
  /** 0 for a full socket, the file's end, or a file that cannot do it. */
  send(file: number, position: number, socket: number, most: number, mayWait: boolean): SocketResult;
  /** Takes what the socket holds. It leaves the end of the stream for the next read to find. */
  receive(file: number, position: number, socket: number, most: number, mayWait: boolean): SocketResult;
}

function bind(c: Libc): SocketFileCalls {
  const sendfile = c.declare("intptr_t sendfile(int, int, void *, size_t)");
  const splice = c.declare("intptr_t splice(int, void *, int, void *, size_t, unsigned int)");
  const read = c.declare("intptr_t read(int, void *, size_t)");
  const pwrite = c.declare("intptr_t pwrite(int, const void *, size_t, int64_t)");
  const poll = c.declare("int poll(void *, unsigned long, int)");
  const fcntl = c.declare("int fcntl(int, int, long)");
  const pipe2 = c.declare("int pipe2(void *, int)");
  const close = c.declare("int close(int)");
  const cannot = new Set([ERRNO.EINVAL, ERRNO.ENOSYS, ERRNO.EOPNOTSUPP, ERRNO.EINTR]);
  const { EPIPE, ECONNRESET, ECONNABORTED, ENOTCONN, ETIMEDOUT, EHOSTUNREACH, ENETUNREACH, ENETDOWN } = ERRNO;
  const ofNetwork = new Set([
    EPIPE,
    ECONNRESET,
    ECONNABORTED,
    ENOTCONN,
    ETIMEDOUT,
    EHOSTUNREACH,
    ENETUNREACH,
    ENETDOWN,
  ]);
  const offset = new BigInt64Array(1);

  /** Repeats a step, which gives bytes or minus the error number, while the socket keeps up. */
  function repeat(
    socket: number,
    event: number,
    most: number,
    mayWait: boolean,
    step: (done: number) => number,
  ): SocketResult {
    const deadline = performance.now() + LONGEST_CALL;
    let done = 0;
    do {
      const count = step(done);
      if (count > 0) done += count;
      else if (count === 0 || cannot.has(-count)) break;
      else if (count !== -ERRNO.EAGAIN) return { count: done, errno: -count };
      else if (!mayWait || poll(Int32Array.of(socket, event), 1, LONGEST_WAIT) <= 0) break;
    } while (done < most && performance.now() < deadline);
    return { count: done };
  }

  /** Through memory, for a filesystem that cannot be spliced to. */
  function copyOut(outlet: number, file: number, position: number, count: number): number {
    const bytes = Buffer.allocUnsafe(count);
    if (read(outlet, bytes, count) !== count) throw systemError("read", ERRNO.EIO);
    for (let done = 0, written = 0; done < count; done += written) {
      written = pwrite(file, bytes.subarray(done), count - done, position + done);
      if (written <= 0) throw systemError("write", written < 0 ? c.errno() : ERRNO.EIO);
    }
    return count;
  }

  function drain(outlet: number, file: number, position: number, count: number): number {
    for (let done = 0; done < count;) {
      offset[0] = BigInt(position + done);
      const moved = splice(outlet, null, file, offset, count - done, SPLICE_F_MOVE);
      if (moved < 0 && !cannot.has(c.errno())) throw systemError("splice", c.errno());
      done += moved > 0 ? moved : copyOut(outlet, file, position + done, count - done);
    }
    return count;
  }

  return {
    hold: (socket) => fcntl(socket, F_DUPFD_CLOEXEC, 0),
    release: (held) => void close(held),

    send(file, position, socket, most, mayWait) {
      offset[0] = BigInt(position);
      const sent = repeat(socket, POLLOUT, most, mayWait, (done) => {
        const count = sendfile(socket, file, offset, most - done);
        return count < 0 ? -c.errno() : count;
      });
      if (sent.errno !== undefined && !ofNetwork.has(sent.errno)) throw systemError("sendfile", sent.errno);
      return sent;
    },

    receive(file, position, socket, most, mayWait) {
      const ends = new Int32Array(2);
      if (pipe2(ends, O_NONBLOCK | O_CLOEXEC) < 0) return { count: 0 };
      const [outlet = -1, inlet = -1] = ends;
      try {
        fcntl(inlet, F_SETPIPE_SZ, PIPE_SIZE);
        return repeat(socket, POLLIN, most, mayWait, (done) => {
          const count = splice(socket, null, inlet, null, most - done, SPLICE_F_MOVE | SPLICE_F_NONBLOCK);
          return count < 0 ? -c.errno() : drain(outlet, file, position + done, count);
        });
      } finally {
        close(outlet);
        close(inlet);
      }
    },
  };
}

/** `undefined` without koffi, and on systems other than 64-bit Linux. */
export const socketFileCalls = optional(() => {
  const c = libc();
  return c && bind(c);
});
