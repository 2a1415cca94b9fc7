import { StorageError, type Storage } from "@hawser/fs";
import type { Deadlines } from "../deadlines.js";

// Transfers have their own watchdog, and walking a whole tree takes as long as it takes.
const TIMED = new Set<string | symbol>([
  "stat",
  "remove",
  "mkdir",
  "rmdir",
  "rename",
  "chmod",
  "setModified",
  "partSize",
  "partId",
  "realPath",
  "freeSpace",
] satisfies (keyof Storage)[]);

export const storageTimedOut = () => new StorageError("unavailable", { text: "The storage did not answer in time." });

/** Makes storages whose single calls fail when they take too long. A proxy, so that a login costs no closures. */
export function timingStorages(deadlines: Deadlines, timeout: number): (storage: Storage) => Storage {
  const handler: ProxyHandler<{ storage: Storage }> = {
    get({ storage }, name) {
      const member: unknown = Reflect.get(storage, name);
      if (typeof member !== "function") return member;
      const call = (...args: unknown[]): unknown => member.apply(storage, args);
      return TIMED.has(name)
        ? async (...args: unknown[]) => deadlines.orFailAfter(timeout, call(...args), storageTimedOut)
        : call;
    },
  };
  return (storage) => new Proxy({ storage }, handler) as unknown as Storage;
}
