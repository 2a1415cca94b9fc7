// Runs on the pool.
import { createHash } from "node:crypto";
import type { MessagePort } from "node:worker_threads";
import { crc32 } from "node:zlib";
import { yieldToOtherThreads } from "@hawser/pool";

yieldToOtherThreads();

export interface ChecksumTask {
  readonly algorithm: string;
  /** Brings the bytes, and is answered for each chunk. Closing it ends the task. */
  readonly port: MessagePort;
}

export default function run({ algorithm, port }: ChecksumTask): Promise<string> {
  const hash = algorithm === "crc32" ? undefined : createHash(algorithm);
  let crc = 0;
  port.on("message", (chunk: Uint8Array) => {
    if (hash) hash.update(chunk);
    else crc = crc32(chunk, crc);
    port.postMessage(null);
  });
  port.postMessage(null);
  return new Promise((resolve) =>
    port.once("close", () => resolve(hash?.digest("hex") ?? crc.toString(16).padStart(8, "0"))),
  );
}
