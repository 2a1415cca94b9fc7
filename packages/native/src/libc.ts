import { closeSync, openSync } from "node:fs";
import { createRequire } from "node:module";
import { constants, devNull } from "node:os";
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

// Counted, so that a value that was built on a postponed one is postponed too.
let postponed = 0;

const SHORTAGE = /EMFILE|ENFILE|too many open files/i;

/** A module loader may report a shortage of descriptors as a missing file. */
function isShortage(error: unknown): boolean {
  try {
    closeSync(openSync(devNull, "r"));
  } catch (probe) {
    return SHORTAGE.test(String(probe));
  }
  return SHORTAGE.test(String(error));
}

/** What was thrown by the attempt to compute each optional value. */
export const failures = new WeakMap<() => unknown, NodeJS.ErrnoException>();

/** Computes a value on first use. A failure means that this system lacks it, unless descriptors were short. */
export function optional<T>(load: () => T | undefined): () => T | undefined {
  let loaded: { value: T | undefined } | undefined;
  const get = (): T | undefined => {
    if (loaded) return loaded.value;
    const before = postponed;
    let value: T | undefined;
    try {
      value = load();
    } catch (error) {
      failures.set(get, error as NodeJS.ErrnoException);
      if (isShortage(error)) postponed++;
    }
    if (value !== undefined || postponed === before) loaded = { value };
    return value;
  };
  return get;
}

export const isTurnedOff = () => process.env.HAWSER_NATIVE === "0";
export const isSupported = () => process.platform === "linux" && (process.arch === "x64" || process.arch === "arm64");

export const koffi = optional(() =>
  isTurnedOff() ? undefined : (createRequire(import.meta.url)("koffi") as typeof Koffi),
);

/** The C library of a Linux system whose constants and structure layouts are the ones written in this package. */
export const libc = optional((): Libc | undefined => {
  const ffi = isSupported() ? koffi() : undefined;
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
