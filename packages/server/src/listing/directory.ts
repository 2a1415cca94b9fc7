import type { Entry } from "@hawser/fs";
import type { Context } from "../session/context.js";
import { checkListable } from "../access/permissions.js";
import { realPathBelow } from "../storage/pinned-storage.js";
import { listOptions } from "../uploads/settings.js";

// An entry's object, its line, and its share of the batches that the storage reads ahead.
const ENTRY_COST = 1024;
const COPIES_OF_NAME = 8;

/** Lists a directory for a client, within the budget for listings. */
export async function* readDirectory(context: Context, path: string): AsyncGenerator<readonly Entry[]> {
  // Here too, since the gate may have seen a file with this name.
  checkListable(context.user, { path, real: realPathBelow(context.pin, path) });
  for await (const batch of context.storage.list(path, listOptions(context.session, path))) {
    let bytes = 0;
    for (const { name, link = "" } of batch) bytes += ENTRY_COST + COPIES_OF_NAME * (name.length + link.length);
    context.listingMemory.cover(bytes);
    yield batch;
  }
}
