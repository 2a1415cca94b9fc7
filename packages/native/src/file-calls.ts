import { closeSync, constants, openSync, statSync } from "node:fs";
import { ERRNO, libc, optional, systemError, type Libc } from "./libc.js";
import { OPEN, RESOLVE, STATX, SYSCALLS } from "./linux.js";
import { readStatx, STATX_SIZE, type Status } from "./statx.js";

const RACE_RETRIES = 32;
const ROOT = Buffer.from("./");
const ASCII = /^[\x01-\x7f]*$/;
const DIRENT = { length: 16, name: 19 };

/** Blocking calls, for pool threads. */
export interface FileCalls {
  /**
   * Opens a handle that holds on to whatever `path` names, without opening the file itself.
   * The kernel fails with EXDEV if any step of the lookup leaves `root`, and with ELOOP at a link that it may not follow.
   */
  pinBeneath(root: string | Buffer, path: Buffer, followLinks?: boolean): number;
  /** Visits the next entries of an open directory, with names that are not ASCII as bytes, and returns `false` at its end. */
  readDirectory(descriptor: number, visit: (name: string | Buffer, status: Status | undefined) => void): boolean;
}

function bind(c: Libc): FileCalls {
  const openat2 = c.declare("long syscall(long, long, const void *, const void *, size_t)");
  const getdents = c.declare("long syscall(long, long, void *, size_t)");
  const statx = c.declare("long syscall(long, long, uintptr_t, long, long, uintptr_t)");
  const resolving = (flags: number) =>
    BigUint64Array.from([OPEN.PATH | OPEN.CLOEXEC, 0, RESOLVE.BENEATH | flags], BigInt);
  const [beneath, linkless] = [resolving(RESOLVE.NO_MAGICLINKS), resolving(RESOLVE.NO_SYMLINKS)];
  const records = Buffer.allocUnsafeSlow(64 * 1024);
  const status = Buffer.allocUnsafeSlow(STATX_SIZE);
  const statusView = new DataView(status.buffer);
  const recordsView = new DataView(records.buffer);
  // Numbers reach C faster than views do, and these two buffers never move.
  const [recordsAt, statusAt] = [Number(c.addressOf(records)), Number(c.addressOf(status))];
  const terminator = Buffer.of(0);

  return {
    pinBeneath(root, path, followLinks = true) {
      if (path.equals(ROOT)) return openSync(root, OPEN.PATH | constants.O_DIRECTORY);
      const how = followLinks ? beneath : linkless;
      const rootDescriptor = openSync(root, OPEN.PATH);
      try {
        const terminated = Buffer.concat([path, terminator]);
        for (let attempt = 0; ; attempt++) {
          const descriptor = openat2(SYSCALLS.openat2, rootDescriptor, terminated, how, how.byteLength);
          if (descriptor >= 0) return descriptor;
          // EAGAIN: a rename anywhere on the system raced with a ".." inside a link.
          const errno = c.errno();
          if (errno !== ERRNO.EAGAIN || attempt === RACE_RETRIES) throw systemError("openat2", errno);
        }
      } finally {
        closeSync(rootDescriptor);
      }
    },

    readDirectory(descriptor, visit) {
      const filled = getdents(SYSCALLS.getdents, descriptor, records, records.length);
      if (filled < 0) throw systemError("getdents64", c.errno());
      const text = records.toString("latin1", 0, filled);
      for (let at = 0; at < filled; at += recordsView.getUint16(at + DIRENT.length, true)) {
        const start = at + DIRENT.name;
        const spelled = text.slice(start, text.indexOf("\0", start));
        if (spelled === "." || spelled === "..") continue;
        const name = ASCII.test(spelled) ? spelled : Buffer.from(spelled, "latin1");
        const flags = STATX.NO_FOLLOW | STATX.NO_AUTOMOUNT;
        if (statx(SYSCALLS.statx, descriptor, recordsAt + start, flags, STATX.BASIC, statusAt) === 0) {
          visit(name, readStatx(statusView));
        } else if (c.errno() !== ERRNO.ENOENT) {
          visit(name, undefined);
        }
      }
      return filled > 0;
    },
  };
}

/** A path through which Node's own functions reach what a descriptor holds. */
export function pathOfDescriptor(descriptor: number): string {
  return `/proc/self/fd/${descriptor}`;
}

/** `undefined` without koffi, without /proc, before Linux 5.6, or under a filter that forbids openat2. */
export const fileCalls = optional(() => {
  const c = libc();
  if (!c) return undefined;
  const calls = bind(c);
  const probe = calls.pinBeneath("/", Buffer.from("."));
  try {
    statSync(pathOfDescriptor(probe));
  } finally {
    closeSync(probe);
  }
  return calls;
});
