import type { Reply } from "@hawser/protocol";

interface Circumstances {
  readonly command?: string;
  readonly reply?: Reply;
  readonly cause?: unknown;
}

export class FtpError extends Error {
  override name = "FtpError";
  /** The command that failed, with any password masked. */
  readonly command: string | undefined;
  readonly reply: Reply | undefined;

  constructor(message: string, { command, reply, cause }: Circumstances = {}) {
    super(message, cause === undefined ? undefined : { cause });
    this.command = command;
    this.reply = reply;
  }
}

/** A 4xx reply: the same command may work later. */
export class TemporaryError extends FtpError {
  override name = "TemporaryError";
}

/** A 5xx reply. */
export class PermanentError extends FtpError {
  override name = "PermanentError";
}

/** A reply that is no refusal, and not what the command calls for. */
export class UnexpectedReplyError extends FtpError {
  override name = "UnexpectedReplyError";
}

/** The server sent something that cannot be read. */
export class MalformedReplyError extends FtpError {
  override name = "MalformedReplyError";
}

/** A connection could not be made, was lost, or timed out. */
export class ConnectionError extends FtpError {
  override name = "ConnectionError";
  readonly timedOut: boolean;

  constructor(message: string, circumstances: Circumstances & { readonly timedOut?: boolean } = {}) {
    super(message, circumstances);
    this.timedOut = circumstances.timedOut ?? false;
  }
}

/** A listing held lines that could not be read, or names that would lead out of their directory. */
export class ListingError extends MalformedReplyError {
  override name = "ListingError";
  readonly lines: readonly string[];

  constructor(lines: readonly string[], circumstances: Circumstances) {
    const more = lines.length > 1 ? ` and ${lines.length - 1} more` : "";
    super(`Cannot use the listing line ${JSON.stringify(lines[0]?.slice(0, 200))}${more}.`, circumstances);
    this.lines = lines;
  }
}

export function errorFor(command: string | undefined, reply: Reply): FtpError {
  const Kind = reply.code >= 500 ? PermanentError : reply.code >= 400 ? TemporaryError : UnexpectedReplyError;
  return new Kind(`${command ?? "The greeting"}: ${reply.code} ${reply.text}`, { command, reply });
}

export function malformed(command: string, reply: Reply): MalformedReplyError {
  return new MalformedReplyError(`${command}: cannot read the reply ${reply.code} ${reply.text}`, { command, reply });
}

/** Gives `undefined` for a 5xx. */
export async function unlessRefused<T>(work: Promise<T>): Promise<T | undefined> {
  try {
    return await work;
  } catch (error) {
    if (error instanceof PermanentError) return undefined;
    throw error;
  }
}

export const saysUnknownCommand = (reply: Reply | undefined) => [500, 502, 504].includes(reply?.code ?? 0);

export const isUnknownCommand = (error: unknown) => error instanceof PermanentError && saysUnknownCommand(error.reply);

export const messageOf = (error: unknown) =>
  error instanceof Error ? error.message || ((error as NodeJS.ErrnoException).code ?? error.name) : String(error);
