// Transfers in the shape of Node's streams.
import { PassThrough, Readable, Writable } from "node:stream";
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
  run: (source: Readable, signal: AbortSignal) => Promise<unknown>,
  signal?: AbortSignal,
): Writable {
  const stop = new AbortController();
  const relay = new PassThrough();
  const running = run(relay, either(stop, signal));
  const stream = new Writable({
    // If the relay fails, the transfer's own error follows.
    write: (chunk: Buffer, _encoding, done) => void relay.write(chunk, (error) => error ?? done()),
    final(done) {
      relay.end();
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
