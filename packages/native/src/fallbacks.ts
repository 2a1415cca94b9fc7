// Says which native parts this system lacks, since their callers fall back without a word.
import { fileCalls } from "./file-calls.js";
import { ERRNO, failures, isSupported, isTurnedOff, koffi, libc, type Libc } from "./libc.js";
import { SYSCALLS } from "./linux.js";

type Log = Record<"info" | "warn", (fields: Record<string, unknown>, message: string) => void>;

const WEAKER_JAIL =
  "The jail is in its weaker mode, in which a link that is swapped during a command can lead out of a home";

function whyNoLibc(): string {
  if (isTurnedOff()) return "HAWSER_NATIVE is 0. Unset it to use native calls.";
  if (!isSupported())
    return `native calls need Linux on x64 or arm64, and this is ${process.platform} on ${process.arch}.`;
  const [reason] = String((failures.get(koffi) ?? failures.get(libc))?.message).split("\n");
  return `koffi cannot be loaded (${reason}). Install again on this system, with optional dependencies.`;
}

function whyNoFileCalls(): string {
  const { syscall, code, message, path } = failures.get(fileCalls) ?? {};
  if (syscall === "openat2")
    return `openat2 is blocked or missing (${code}). It needs Linux 5.6, and a seccomp filter that allows it.`;
  return path?.startsWith("/proc/") ? `/proc cannot be read (${code}). Mount it.` : `${message}.`;
}

function hasCachestat(c: Libc): boolean {
  const cachestat = c.declare("long syscall(long, long, const void *, void *, long)");
  return cachestat(SYSCALLS.cachestat, -1, null, null, 0) < 0 && c.errno() === ERRNO.EBADF;
}

/** Logs one line for each part that has fallen back, with the cause. */
export function logFallbacks(logger: Log): void {
  const c = libc();
  if (!c) {
    logger.warn({ fallback: "jail" }, `${WEAKER_JAIL}: ${whyNoLibc()}`);
    logger.warn({ fallback: "fast path" }, `The fast path is off, so transfers take more CPU: ${whyNoLibc()}`);
  } else if (!fileCalls()) {
    logger.warn({ fallback: "jail" }, `${WEAKER_JAIL}, and listings and small files are slower: ${whyNoFileCalls()}`);
  } else if (!hasCachestat(c)) {
    // No warning, since many supported kernels are older and the cost is small.
    logger.info(
      { fallback: "fast path" },
      "Large downloads always take a thread: cachestat is blocked or missing. It needs Linux 6.5.",
    );
  }
}
