import type { Reply } from "@hawser/protocol";

interface Circumstances {
  readonly command?: string;
  readonly reply?: Reply;
  readonly cause?: unknown;
  readonly code?: number | string;
}

export class FtpError extends Error {
  override name = "FtpError";
  /** The command that failed, with any password masked. */
  readonly command: string | undefined;
  readonly reply: Reply | undefined;
  /** The number of the reply that was refused or unexpected; otherwise a word, such as `ECONNREFUSED`. */
  readonly code: number | string;

  constructor(message: string, { command, reply, cause, code }: Circumstances = {}) {
    super(message, cause === undefined ? undefined : { cause });
    this.command = command;
    this.reply = reply;
    this.code = code ?? reply?.code ?? "ERR_FTP";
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

  constructor(message: string, circumstances: Circumstances = {}) {
    super(message, { ...circumstances, code: circumstances.code ?? "ERR_MALFORMED_REPLY" });
  }
}

/** A connection could not be made, was lost, or timed out. */
export class ConnectionError extends FtpError {
  override name = "ConnectionError";
  readonly timedOut: boolean;

  constructor(message: string, circumstances: Circumstances & { readonly timedOut?: boolean } = {}) {
    const { timedOut = false, cause, code = timedOut ? "ETIMEDOUT" : systemCodeOf(cause) } = circumstances;
    super(message, { ...circumstances, code: code ?? "ERR_CONNECTION_CLOSED" });
    this.timedOut = timedOut;
  }
}

/** The connection was given up because the server could not keep up with commands sent ahead. */
export class OutOfStepError extends ConnectionError {}

/** A listing held lines that could not be read, or names that would lead out of their directory. */
export class ListingError extends MalformedReplyError {
  override name = "ListingError";
  readonly lines: readonly string[];

  constructor(lines: readonly string[], circumstances: Circumstances) {
    const more = lines.length > 1 ? ` and ${lines.length - 1} more` : "";
    super(`Cannot use the listing line ${JSON.stringify(lines[0]?.slice(0, 200))}${more}.`, {
      ...circumstances,
      code: "ERR_LISTING_UNREADABLE",
    });
    this.lines = lines;
  }
}

export const sourceChanged = (path: string) =>
  new FtpError(`${path} changed while it was being copied.`, { code: "ERR_SOURCE_CHANGED" });

export function errorFor(command: string | undefined, reply: Reply): FtpError {
  const Kind = reply.code >= 500 ? PermanentError : reply.code >= 400 ? TemporaryError : UnexpectedReplyError;
  return new Kind(`${command ?? "The greeting"}: ${reply.code} ${reply.text}`, { command, reply });
}

export function malformed(command: string, reply: Reply): MalformedReplyError {
  return new MalformedReplyError(`${command}: cannot read the reply ${reply.code} ${reply.text}`, { command, reply });
}

export const systemCodeOf = (error: unknown) => (error as NodeJS.ErrnoException | undefined)?.code;

/** Gives `undefined` for a 5xx. */
export async function unlessRefused<T>(work: Promise<T>): Promise<T | undefined> {
  try {
    return await work;
  } catch (error) {
    if (error instanceof PermanentError) return undefined;
    throw error;
  }
}

/** Like `unlessRefused`, and also for an answer that says nothing, such as a size of -1. */
export async function ifKnown<T>(work: Promise<T>): Promise<T | undefined> {
  try {
    return await unlessRefused(work);
  } catch (error) {
    if (error instanceof MalformedReplyError && error.reply) return undefined;
    throw error;
  }
}

export const isUnknownCommand = (error: unknown) =>
  error instanceof PermanentError && [500, 502, 504].includes(error.reply?.code ?? 0);

export const messageOf = (error: unknown) =>
  error instanceof Error ? error.message || ((error as NodeJS.ErrnoException).code ?? error.name) : String(error);

/** A 5xx, or the 450 and 451 with which some servers refuse for good. For what can be done without. */
export const isRefusal = (error: unknown): error is FtpError =>
  error instanceof PermanentError || (error instanceof TemporaryError && (error.code === 450 || error.code === 451));
