import { StorageError, type ReadableStorage, type Storage } from "@hawser/fs";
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

const CHANGES = new Set<string | symbol>(["write", "remove", "mkdir", "rmdir", "rename"] satisfies (keyof Storage)[]);

const refuseChange = () => Promise.reject(new StorageError("read-only"));

export const storageTimedOut = () => new StorageError("unavailable", { text: "The storage did not answer in time." });

/**
 * Makes storages whose single calls fail when they take too long, and which refuse the changes that they have no method
 * for. A proxy, so that a login costs no closures.
 */
export function timingStorages(deadlines: Deadlines, timeout: number): (storage: ReadableStorage) => Storage {
  const handler: ProxyHandler<{ storage: ReadableStorage }> = {
    get({ storage }, name) {
      const member: unknown = Reflect.get(storage, name);
      if (typeof member !== "function") return CHANGES.has(name) ? refuseChange : member;
      const call = (...args: unknown[]): unknown => member.apply(storage, args);
      return TIMED.has(name)
        ? async (...args: unknown[]) => deadlines.orFailAfter(timeout, call(...args), storageTimedOut)
        : call;
    },
  };
  return (storage) => new Proxy({ storage }, handler) as unknown as Storage;
}
