import { once } from "node:events";
import { reasonOf } from "@hawser/protocol";
import { SonicBoom } from "sonic-boom";

export const STDOUT = 1;
// Writes up to this size to a pipe are atomic, so the lines of several workers never mix.
const ATOMIC_WRITE = 4096;
// If nobody reads the log, lines are dropped beyond this rather than stop the server.
const MAX_BACKLOG = 16 * 1024 * 1024;
// How long an exit waits for a slow reader to take the last lines.
const FLUSH_TIME = 1000;

/** Not pino's `destination`, which at exit retries a failed write for ever, as on a closed terminal or a full disk. */
export async function openOutput(file: string | undefined): Promise<{ output: SonicBoom; end: () => void }> {
  let deadline = Infinity;
  const output = new SonicBoom({
    dest: file ?? STDOUT,
    mode: 0o640,
    maxWrite: ATOMIC_WRITE,
    maxLength: MAX_BACKLOG,
    retryEAGAIN: () => performance.now() < deadline,
  });
  output.on("error", () => {});
  try {
    // It must be open before root is given up.
    if (file !== undefined) await once(output, "ready");
  } catch (error) {
    throw new Error(`Cannot write the log ${file}: ${reasonOf(error)}.`, { cause: error });
  }

  function flush(): void {
    deadline = performance.now() + FLUSH_TIME;
    try {
      output.flushSync();
    } catch {
      // There is nowhere left to say so.
    }
  }
  process.on("exit", flush);
  function end(): void {
    // Standard output stays open for the rest of the program.
    if (file !== undefined) return void output.once("close", () => process.off("exit", flush)).end();
    flush();
    process.off("exit", flush);
  }
  return { output, end };
}
