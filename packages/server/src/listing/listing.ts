import type { Reply } from "@hawser/protocol";
import type { Context } from "../session/context.js";
import type { Layout, LineFormat } from "./lines.js";
import { isRecursive, select, type Selection } from "./selection.js";
import { TreeListing } from "./tree.js";

/** A listing whose first directory is open. */
export interface Listing {
  /** The entries of that directory, which must be closed even if no line is ever read. */
  readonly batches: Selection["batches"];
  readonly lines: AsyncIterable<readonly string[]>;
  /** Gives the final reply, once every line is sent. */
  conclude?(success: Reply): Reply;
}

export function flatListing(batches: Selection["batches"], format: LineFormat): Listing {
  async function* lines() {
    for await (const batch of batches) yield batch.map(format);
  }
  return { batches, lines: lines() };
}

/** What LIST, NLST and STAT show for their argument. */
export async function openListing(context: Context, layout: Layout): Promise<Listing> {
  const selection = await select(context);
  const { batches, prefix, isFile } = selection;
  if (isFile || !isRecursive(context.options)) return flatListing(batches, layout.format(prefix));
  const tree = new TreeListing(context, layout);
  return { batches, lines: tree.lines(selection), conclude: (success) => tree.conclude(success) };
}
