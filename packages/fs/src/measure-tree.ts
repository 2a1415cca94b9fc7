import { toStorageError } from "./storage-error.js";
import type { Storage, UsageListener } from "./storage.js";
import { joinPath } from "./virtual-path.js";

/** Stands in for `usage` where a storage has none. Links are not followed, since they may loop. */
export async function measureTree(
  storage: Pick<Storage, "list">,
  signal?: AbortSignal,
  listener?: UsageListener,
): Promise<number> {
  let total = 0;
  const pending = ["/"];
  for (let path = pending.pop(); path !== undefined; path = pending.pop()) {
    try {
      for await (const batch of storage.list(path)) {
        signal?.throwIfAborted();
        for (const { name, type, size, link } of batch) {
          if (link !== undefined) continue;
          if (type === "directory") pending.push(joinPath(path, name));
          else total += size;
        }
      }
    } catch (error) {
      if (path === "/" || !["not-found", "denied"].includes(toStorageError(error).kind)) throw error;
      listener?.unreadable(path);
    }
  }
  return total;
}
