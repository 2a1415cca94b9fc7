// MODE Z: each transfer is one zlib stream.
import { pipeline } from "node:stream/promises";
import { Readable, type Transform } from "node:stream";
import { constants, createDeflate, createInflate } from "node:zlib";
import { ReplyError } from "../replies.js";

const CHUNK_SIZE = 64 * 1024;

async function* through(source: AsyncIterable<Uint8Array>, zlib: Transform): AsyncGenerator<Uint8Array> {
  const feeding = pipeline(Readable.from(source, { objectMode: false }), zlib);
  // A failure destroys the zlib stream, and reading it throws.
  feeding.catch(() => {});
  yield* zlib as AsyncIterable<Uint8Array>;
}

export function deflated(source: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> {
  return through(source, createDeflate({ level: constants.Z_BEST_SPEED, chunkSize: CHUNK_SIZE }));
}

/** Inflates only as fast as it is read, so a small upload that unfolds without end meets the size limits first. */
export async function* inflated(source: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  try {
    yield* through(source, createInflate({ chunkSize: CHUNK_SIZE }));
  } catch (cause) {
    if (!String((cause as NodeJS.ErrnoException).code).startsWith("Z_")) throw cause;
    throw new ReplyError(426, "The compressed data is damaged or incomplete; transfer aborted.", { cause });
  }
}
