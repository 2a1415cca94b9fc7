import { once } from "node:events";
import { isatty } from "node:tty";
import { isDeepStrictEqual } from "node:util";
import type { Logger as ServerLogger } from "@hawser/server";
import { destination, pino, type Logger } from "pino";
import { reasonOf } from "../system-errors.js";
import { printable } from "../terminal-text.js";

const STDOUT = 1;
// Writes up to this size to a pipe are atomic, so the lines of several workers never mix.
const ATOMIC_WRITE = 4096;
// If nobody reads the log, lines are dropped beyond this rather than stop the server.
const MAX_BACKLOG = 16 * 1024 * 1024;

export interface LogSettings {
  readonly level: "debug" | "info" | "warn" | "error";
  readonly file?: string;
  readonly format?: "json" | "readable";
  readonly prefix?: string;
}

export interface Log extends Logger {
  /** Opens the file anew, after it has been rotated. */
  reopen(): void;
  end(): void;
}

async function openOutput(file: string | undefined) {
  const limits = { maxWrite: ATOMIC_WRITE, maxLength: MAX_BACKLOG };
  const output = destination({ dest: file ?? STDOUT, mode: 0o640, sync: false, ...limits });
  output.on("error", () => {});
  try {
    // It must be open before root is given up.
    if (file !== undefined) await once(output, "ready");
  } catch (error) {
    // Otherwise pino tries to flush it at exit, and throws.
    output.emit("close");
    throw new Error(`Cannot write the log ${file}: ${reasonOf(error)}.`, { cause: error });
  }
  return output;
}

// JSON leaves some controls and line separators as they are, and a terminal or a reader of lines would act on them.
const hooks = { streamWrite: (line: string) => `${printable(line.slice(0, -1))}\n` };

/** By default, readable lines on a terminal and JSON otherwise. */
export async function createLogger({ level, file, format, prefix }: LogSettings): Promise<Log> {
  const output = await openOutput(file);
  const terminal = file === undefined && isatty(STDOUT);
  const readable = format ? format === "readable" : terminal || prefix !== undefined;
  const stream = readable ? (await import("./readable.js")).readableLines(output, terminal, prefix) : output;
  return Object.assign(pino({ level, hooks }, stream), {
    reopen: () => void (file !== undefined && output.reopen()),
    end: () => void (file !== undefined && output.end()),
  });
}

export interface HostLog extends ServerLogger {
  reopen(): void;
  /** Goes on with other settings. If their file cannot be written, it throws and nothing changes. */
  configure(settings: LogSettings): Promise<void>;
}

/** The log of the first process, which outlasts reloads. */
export async function createHostLog(first: LogSettings): Promise<HostLog> {
  let [settings, log] = [first, await createLogger(first)];
  return {
    debug: (fields, message) => log.debug(fields, message),
    info: (fields, message) => log.info(fields, message),
    warn: (fields, message) => log.warn(fields, message),
    error: (fields, message) => log.error(fields, message),
    isLevelEnabled: (level) => log.isLevelEnabled(level),
    reopen: () => log.reopen(),
    async configure(next) {
      if (isDeepStrictEqual(next, settings)) return;
      const old = log;
      [log, settings] = [await createLogger(next), next];
      old.end();
    },
  };
}
