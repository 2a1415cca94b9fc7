import { isatty } from "node:tty";
import { destination, pino, type DestinationStream, type Logger } from "pino";

const STDOUT = 1;
// Writes up to this size to a pipe are atomic, so the lines of several workers never mix.
const ATOMIC_WRITE = 4096;
// If nobody reads the log, lines are dropped beyond this rather than stop the server.
const MAX_BACKLOG = 16 * 1024 * 1024;

export interface LogSettings {
  readonly level: "debug" | "info" | "warn" | "error";
}

/** Readable lines on a terminal, JSON otherwise. */
export async function createLogger({ level }: LogSettings): Promise<Logger> {
  const output = destination({ dest: STDOUT, sync: false, maxWrite: ATOMIC_WRITE, maxLength: MAX_BACKLOG });
  output.on("error", () => {});
  const stream: DestinationStream = isatty(STDOUT) ? (await import("./readable.js")).readableLines(output) : output;
  return pino({ level }, stream);
}
