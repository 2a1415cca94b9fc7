import { statfsSync } from "node:fs";
import { libc, optional, type Libc } from "./libc.js";
import { OPEN, RESOLVE, STATX, SYSCALLS } from "./linux.js";

const AT_FDCWD = -100;
const RWF_NOWAIT = 8;
// The smallest there is. Where pages are larger, nothing counts as cached.
const PAGE_SIZE = 4096;
const S_IFMT = 0o170000;
const S_IFREG = 0o100000;
const TMPFS = 0x01021994;
// Opening a file that the kernel has cached asks no server and no disk on these: ext4, XFS, Btrfs and F2FS.
const LOCAL_FILESYSTEMS = new Set([TMPFS, 0xef53, 0x58465342, 0x9123683e, 0xf2f52010]);

/** A filesystem on which `readCached` cannot wait. */
export interface LocalDevice {
  readonly id: number;
  /** Its files are all in memory, and it does not know RWF_NOWAIT. */
  readonly inMemory: boolean;
}

export interface CachedReads {
  /** For the event loop: whether this part of a file on the device can be read without waiting for a disk. */
  isCached(file: number, device: LocalDevice, position: number, length: number): boolean;
  /** Blocks, so it is for pool threads. `undefined` if the folder is on any other kind of filesystem. */
  localDevice(root: string): LocalDevice | undefined;
  /**
   * For the event loop: a whole regular file of at most `most` bytes beneath `root`, if the kernel has all of it
   * in its caches. `undefined` in every other case, errors included.
   */
  readCached(root: string, device: LocalDevice, path: string, most: number): Buffer | undefined;
}

function bind(c: Libc): CachedReads {
  const openat2 = c.declare("long syscall(long, long, const char *, const void *, size_t)");
  const statx = c.declare("long syscall(long, long, const char *, long, long, void *)");
  const preadv2 = c.declare("long syscall(long, long, const void *, long, long, long, long)");
  const cachestat = c.declare("long syscall(long, long, const void *, void *, long)");
  const close = c.declare("int close(int)");
  const how = (flags: number, resolve: number) => BigUint64Array.from([flags | OPEN.CLOEXEC, 0, resolve], BigInt);
  const beneath = RESOLVE.CACHED | RESOLVE.BENEATH | RESOLVE.NO_MAGICLINKS | RESOLVE.NO_XDEV;
  const [anyRoot, cachedRoot] = [how(OPEN.PATH, 0), how(OPEN.PATH, RESOLVE.CACHED)];
  const [pinning, reading] = [how(OPEN.PATH, beneath), how(OPEN.NONBLOCK | OPEN.NOCTTY, beneath)];
  const status = Buffer.allocUnsafeSlow(256);
  const scratch = Buffer.allocUnsafeSlow(64 * 1024);
  const vector = BigUint64Array.of(c.addressOf(scratch), BigInt(scratch.length));

  const oneByte = BigUint64Array.of(c.addressOf(scratch), 1n);
  const [range, counts] = [new BigUint64Array(2), new BigUint64Array(5)];

  function opened<T>(
    directory: number,
    path: string,
    flags: BigUint64Array,
    use: (descriptor: number) => T,
  ): T | undefined {
    const descriptor = openat2(SYSCALLS.openat2, directory, path, flags, flags.byteLength);
    if (descriptor < 0) return undefined;
    try {
      const described =
        statx(SYSCALLS.statx, descriptor, "", STATX.EMPTY_PATH | STATX.DONT_SYNC, STATX.BASIC, status) === 0;
      return described ? use(descriptor) : undefined;
    } finally {
      close(descriptor);
    }
  }
  const deviceId = () => status.readUInt32LE(136) * 2 ** 20 + status.readUInt32LE(140);
  const fileSize = () =>
    (status.readUInt16LE(28) & S_IFMT) === S_IFREG && status.readUInt32LE(44) === 0
      ? status.readUInt32LE(40)
      : Infinity;

  return {
    isCached(file, device, position, length) {
      if (device.inMemory) return true;
      const last = position + length - 1;
      const pages = Math.floor(last / PAGE_SIZE) - Math.floor(position / PAGE_SIZE) + 1;
      range[0] = BigInt(position);
      range[1] = BigInt(length);
      if (cachestat(SYSCALLS.cachestat, file, range, counts, 0) < 0 || Number(counts[0]) < pages) return false;
      // Pages that are still on their way from the disk were counted too, and the last is the last to arrive.
      return preadv2(SYSCALLS.preadv2, file, oneByte, 1, last, 0, RWF_NOWAIT) === 1;
    },

    localDevice: (root) =>
      opened(AT_FDCWD, root, anyRoot, (descriptor) => {
        const { type } = statfsSync(`/proc/self/fd/${descriptor}`);
        return LOCAL_FILESYSTEMS.has(type) ? { id: deviceId(), inMemory: type === TMPFS } : undefined;
      }),

    readCached: (root, device, path, most) =>
      opened(AT_FDCWD, root, cachedRoot, (folder) => {
        // Looked at before it is opened, since opening a device or a FIFO has effects.
        if (deviceId() !== device.id || (opened(folder, path, pinning, fileSize) ?? Infinity) > most) return undefined;
        return opened(folder, path, reading, (file) => {
          const size = fileSize();
          const whole =
            size <= most && preadv2(SYSCALLS.preadv2, file, vector, 1, 0, 0, device.inMemory ? 0 : RWF_NOWAIT) === size;
          return whole ? Buffer.from(scratch.subarray(0, size)) : undefined;
        });
      }),
  };
}

/** `undefined` without koffi. Before Linux 5.12 nothing counts as cached. */
export const cachedReads = optional(() => {
  const c = libc();
  return c && bind(c);
});
