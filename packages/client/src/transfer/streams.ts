// Transfers in the shape of Node's streams.
import { Readable, Writable } from "node:stream";
import { ignore, unlessAborted } from "../connection/waiting.js";
import type { Sink } from "./sinks.js";

const either = (own: AbortController, other: AbortSignal | undefined) =>
  other ? AbortSignal.any([own.signal, other]) : own.signal;

/** It ends only when the server has confirmed the transfer. Destroying it aborts the transfer. */
export function readableOf(run: (sink: Sink, signal: AbortSignal) => Promise<unknown>, signal?: AbortSignal): Readable {
  const stop = new AbortController();
  let wanted = ignore;
  const stream = new Readable({
    read: () => wanted(),
    destroy(error, done) {
      stop.abort(error ?? undefined);
      done(error);
    },
  });
  const write: Sink["write"] = (bytes, failed) => {
    const room = new Promise<void>((resolve) => (wanted = resolve));
    return bytes.length === 0 || stream.push(Buffer.from(bytes)) ? undefined : unlessAborted(room, failed);
  };
  run({ write }, either(stop, signal)).then(
    () => stream.push(null),
    (error: Error) => stream.destroy(error),
  );
  return stream;
}

/** It finishes only when the server has confirmed the transfer. Destroying it aborts the transfer. */
export function writableOf(
  run: (source: AsyncIterable<Buffer>, signal: AbortSignal) => Promise<unknown>,
  signal?: AbortSignal,
): Writable {
  const stop = new AbortController();
  const relay = new Readable({ objectMode: true, read: ignore });
  // A write's callback lets the caller use its buffer again, so it comes only once the bytes are sent.
  async function* chunks(): AsyncGenerator<Buffer> {
    for await (const { chunk, done } of relay as AsyncIterable<{ chunk: Buffer; done: () => void }>) {
      yield chunk;
      done();
    }
  }
  const running = run(chunks(), either(stop, signal));
  const stream = new Writable({
    write: (chunk: Buffer, _encoding, done) => void relay.push({ chunk, done }),
    writev: (all, done) => void relay.push({ chunk: Buffer.concat(all.map(({ chunk }) => chunk as Buffer)), done }),
    final(done) {
      relay.push(null);
      running.then(() => done(), ignore);
    },
    destroy(error, done) {
      stop.abort(error ?? undefined);
      done(error);
    },
  });
  running.catch((error: Error) => stream.destroy(error));
  return stream;
}
