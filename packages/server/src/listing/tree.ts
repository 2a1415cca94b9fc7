// The option -R: a listing that goes on into every directory below.
import { joinPath, toStorageError } from "@hawser/fs";
import { BOUNDS, escapeName, type Reply } from "@hawser/protocol";
import { reply, ReplyError, replyFor } from "../replies.js";
import type { Context } from "../session/context.js";
import { pathFor } from "../session/gate.js";
import { readDirectory } from "./directory.js";
import type { Layout } from "./lines.js";
import { closeBatches, primed, type Selection } from "./selection.js";

const NAME_COST = 64;

/** One walk through a tree. Only one directory is open at a time, and links are listed but not followed. */
export class TreeListing {
  readonly #context: Context;
  readonly #layout: Layout;
  #found = 0;
  #nameBytes = 0;
  #forbidden = 0;
  #unreadable = 0;

  constructor(context: Context, layout: Layout) {
    this.#context = context;
    this.#layout = layout;
  }

  async *lines({ batches, prefix }: Selection, path = this.#context.path): AsyncGenerator<readonly string[]> {
    const { codec } = this.#context.session.state;
    const format = this.#layout.format(prefix);
    const directories: string[] = [];
    try {
      yield this.#layout.heading(prefix, path === this.#context.path);
      for await (const batch of batches) {
        yield batch.map(format);
        for (const { name, type, link } of batch) {
          if (type !== "directory" || link !== undefined) continue;
          this.#count(name);
          directories.push(name);
        }
      }
    } finally {
      // The client may have gone during the heading, before the loop could take charge of the open directory.
      await closeBatches(batches);
    }
    for (const name of directories) {
      const below = joinPath(path, name);
      const opened = await this.#open(below);
      if (opened) yield* this.lines({ batches: opened, prefix: `${prefix}${escapeName(name, codec)}/` }, below);
    }
  }

  /** The final reply, which owns up to whatever was left out. */
  conclude(success: Reply): Reply {
    if (this.#unreadable > 0)
      return reply(550, `The listing is incomplete. Directories that could not be read: ${this.#unreadable}.`);
    if (this.#forbidden === 0) return success;
    return reply(success.code, `${success.text} Directories that you may not list: ${this.#forbidden}.`);
  }

  #count(name: string): void {
    this.#context.listingMemory.cover((this.#nameBytes += NAME_COST + 2 * name.length));
    if (++this.#found <= BOUNDS.listedDirectories) return;
    throw new ReplyError(550, `More than ${BOUNDS.listedDirectories} directories: list a smaller tree.`);
  }

  async #open(path: string): Promise<Selection["batches"] | undefined> {
    const { session } = this.#context;
    // Throws for a path that is too long or too deep for any other command.
    pathFor(session, escapeName(path, session.state.codec));
    try {
      return (await primed(readDirectory(this.#context, path))).batches;
    } catch (error) {
      if (replyFor(error).code < 500) throw error;
      if (error instanceof ReplyError) this.#forbidden++;
      else if (toStorageError(error).kind !== "not-found") this.#unreadable++;
      return undefined;
    }
  }
}
