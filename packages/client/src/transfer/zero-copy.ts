import type { FileHandle } from "node:fs/promises";
import type { DataLink } from "./data-link.js";
import type { Meter } from "./meter.js";

// Below this, loading the native calls costs more than they save.
const WORTH_IT = 8 * 1024 * 1024;
const BURST = 32 * 1024 * 1024;
const WAITING_CHUNK = 64 * 1024;

/** Sends as much of a large file as sendfile(2) can, and moves the meter on. The caller sends whatever is left. */
export async function sendWithoutCopying(
  file: FileHandle,
  link: DataLink,
  meter: Meter,
  stop: AbortSignal,
): Promise<void> {
  const total = meter.total ?? 0;
  if (total - meter.position < WORTH_IT || link.descriptor === undefined) return;
  const calls = (await import("@hawser/native")).transferCalls();
  const spare = Buffer.allocUnsafe(WAITING_CHUNK);
  for (
    let socket: number | undefined = link.descriptor;
    calls && socket !== undefined && meter.position < total;
    socket = link.descriptor
  ) {
    stop.throwIfAborted();
    let sent = await calls
      .sendFile(socket, file.fd, meter.position, Math.min(BURST, total - meter.position))
      .catch(() => 0);
    if (sent === 0) {
      // An ordinary write waits for room, or meets the failure and names it.
      sent = (await file.read(spare, 0, spare.length, meter.position)).bytesRead;
      if (sent === 0) return;
      await link.write(spare.subarray(0, sent));
    }
    meter.advance(sent);
  }
}
