import { createRequire } from "node:module";
import { constants } from "node:os";
import { getSystemErrorName } from "node:util";
import type Koffi from "koffi";

type Argument = number | bigint | string | ArrayBufferView | null;

export interface CFunction {
  (...args: Argument[]): number;
  async(...args: [...Argument[], (error: unknown, result: number) => void]): void;
}

export interface Libc {
  declare(prototype: string): CFunction;
  /** The error of the call that has just returned, or whose callback is running. */
  errno(): number;
  /** Where a buffer that has its own memory is. */
  addressOf(buffer: Buffer): bigint;
}

export const { errno: ERRNO } = constants;

/** Computes a value on first use. A failure means that this system lacks it. */
export function optional<T>(load: () => T | undefined): () => T | undefined {
  let loaded: { value: T | undefined } | undefined;
  return () => {
    if (loaded) return loaded.value;
    try {
      loaded = { value: load() };
    } catch {
      loaded = { value: undefined };
    }
    return loaded.value;
  };
}

export const koffi = optional(() =>
  process.env.HAWSER_NATIVE === "0" ? undefined : (createRequire(import.meta.url)("koffi") as typeof Koffi),
);

/** The C library of a Linux system whose constants and structure layouts are the ones written in this package. */
export const libc = optional((): Libc | undefined => {
  const supported = process.platform === "linux" && (process.arch === "x64" || process.arch === "arm64");
  const ffi = supported ? koffi() : undefined;
  if (!ffi) return undefined;
  const library = ffi.load(null);
  return {
    declare: (prototype) => library.func(prototype) as CFunction,
    errno: () => ffi.errno(),
    addressOf: (buffer) => ffi.address(buffer),
  };
});

/** An error shaped like those of Node's own system calls. */
export function systemError(syscall: string, errno: number): NodeJS.ErrnoException {
  const code = getSystemErrorName(-errno);
  return Object.assign(new Error(`${syscall} ${code}`), { code, errno: -errno, syscall });
}
