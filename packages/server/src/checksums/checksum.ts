import { once } from "node:events";
import { MessageChannel } from "node:worker_threads";
import type { Download } from "@hawser/fs";
import { Lane, LaneFullError } from "@hawser/pool";
import { ReplyError } from "../replies.js";
import type { ChecksumTask } from "./thread.js";

export const ALGORITHMS = ["SHA-256", "SHA-512", "SHA-1", "MD5", "CRC32"] as const;

export type Algorithm = (typeof ALGORITHMS)[number];

const lane = new Lane<ChecksumTask, string>({
  module: new URL("../../dist/checksums/thread.js", import.meta.url),
  threads: 1,
  // A task mostly waits for its storage, which must not hold up the others.
  tasksPerThread: 64,
  maxQueue: 0,
});

/** Hashes up to `length` bytes on the pool. `onProgress` may throw to give up. */
export async function checksumOf(algorithm: Algorithm, { chunks }: Download, length: number, onProgress: () => void) {
  const { port1: near, port2: port } = new MessageChannel();
  const digest = lane.run({ algorithm: algorithm.replace("-", "").toLowerCase(), port }, { transfer: [port] });
  const failed = new AbortController();
  digest.catch((error: unknown) => failed.abort(error));
  const nextAnswer = () => once(near, "message", { signal: failed.signal }).catch(() => {});
  let bytes = 0;
  try {
    let ready = nextAnswer();
    for await (const chunk of chunks) {
      const copy = new Uint8Array(chunk.subarray(0, Math.min(chunk.length, length - bytes)));
      bytes += copy.length;
      await ready;
      if (failed.signal.aborted) break;
      ready = nextAnswer();
      near.postMessage(copy, [copy.buffer]);
      onProgress();
      if (bytes >= length) break;
    }
    await ready;
  } finally {
    near.close();
  }
  try {
    return { hex: await digest, bytes };
  } catch (error) {
    throw error instanceof LaneFullError
      ? new ReplyError(450, "Too many checksums are being computed; try again.")
      : error;
  }
}
