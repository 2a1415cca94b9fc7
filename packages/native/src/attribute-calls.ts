import { ERRNO, libc, optional, systemError, type Libc } from "./libc.js";

// Linux's limit for a value, and for the list of names.
const LARGEST = 64 * 1024;

/** Blocking calls on extended attributes, for pool threads. No link is followed, and a name has one character a byte. */
export interface AttributeCalls {
  /** Empty where the filesystem keeps none. */
  list(file: number | Buffer): string[];
  get(path: Buffer, name: string): Buffer;
  set(descriptor: number, name: string, value: Uint8Array): void;
  remove(descriptor: number, name: string): void;
}

const terminated = (text: string | Buffer) =>
  Buffer.concat([typeof text === "string" ? Buffer.from(text, "latin1") : text, Buffer.of(0)]);

function bind(c: Libc): AttributeCalls {
  const listByPath = c.declare("long llistxattr(const void *, void *, size_t)");
  const listByDescriptor = c.declare("long flistxattr(int, void *, size_t)");
  const get = c.declare("long lgetxattr(const void *, const void *, void *, size_t)");
  const set = c.declare("int fsetxattr(int, const void *, const void *, size_t, int)");
  const remove = c.declare("int fremovexattr(int, const void *)");
  const answer = Buffer.allocUnsafeSlow(LARGEST);

  function checked(result: number, call: string): number {
    if (result < 0) throw systemError(call, c.errno());
    return result;
  }

  return {
    list(file) {
      const length =
        typeof file === "number"
          ? listByDescriptor(file, answer, LARGEST)
          : listByPath(terminated(file), answer, LARGEST);
      if (length < 0 && c.errno() === ERRNO.ENOTSUP) return [];
      return answer.toString("latin1", 0, checked(length, "listxattr")).split("\0").slice(0, -1);
    },
    get: (path, name) =>
      Buffer.from(answer.subarray(0, checked(get(terminated(path), terminated(name), answer, LARGEST), "getxattr"))),
    set: (descriptor, name, value) =>
      void checked(set(descriptor, terminated(name), value, value.length, 0), "setxattr"),
    remove: (descriptor, name) => void checked(remove(descriptor, terminated(name)), "removexattr"),
  };
}

/** `undefined` without koffi, and on systems other than 64-bit Linux. */
export const attributeCalls = optional(() => {
  const c = libc();
  return c && bind(c);
});
