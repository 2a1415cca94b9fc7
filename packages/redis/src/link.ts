import { createClient, type RedisClient } from "./connection.js";
import type { RedisSettings } from "./settings.js";

export const DEFAULT_TIMEOUT = 2000;
// A Redis that keeps answering is busy, not away, and gets this many times as long.
const BUSY_FACTOR = 5;
// Silence is counted in ticks. A stall of this process is then one tick, where a timer would blame Redis for it.
const SILENT_TICKS = 4;

interface ClientError extends Error {
  readonly code?: string;
  readonly lastNodeError?: Error;
  readonly command?: { readonly name: string; readonly args: readonly unknown[] };
}

export function checkDuration(name: string, milliseconds: number): number {
  if (Number.isInteger(milliseconds) && milliseconds > 0 && milliseconds < 2 ** 28) return milliseconds;
  throw new RangeError(
    `${name} must be a whole number of milliseconds, above 0 and within 3 days, not ${milliseconds}.`,
  );
}

/** A connection whose commands fail rather than wait for Redis, and are never sent twice. */
export class Link {
  readonly #client: RedisClient;
  readonly #firstAttempt: Promise<void>;
  readonly #timeout: number;
  #unanswered = 0;
  #silentTicks = 0;
  #ticking: NodeJS.Timeout | undefined;
  #starting: NodeJS.Timeout | undefined;
  #started = () => {};
  #problem: string | undefined;
  #refusedDatabase: string | undefined;
  #closed = false;

  constructor(settings: RedisSettings, timeout = DEFAULT_TIMEOUT) {
    this.#timeout = checkDuration("timeout", timeout);
    this.#client = createClient(settings, {
      commandTimeout: timeout * BUSY_FACTOR,
      enableOfflineQueue: false,
      maxRetriesPerRequest: 0,
      autoResendUnfulfilledCommands: false,
      autoResubscribe: false,
    });
    this.#firstAttempt = new Promise<void>((resolve) => {
      this.#started = resolve;
      this.#starting = setTimeout(resolve, timeout * 2);
    }).then(() => clearTimeout(this.#starting));
    this.#client.on("ready", () => {
      this.#problem = undefined;
      this.#started();
    });
    this.#client.on("connect", () => (this.#refusedDatabase = undefined));
    this.#client.on("error", (error: ClientError) => {
      // ioredis goes on after a refused SELECT, in database 0.
      if (error.command?.name === "select" && /^(ERR|NOPERM)/.test(error.message)) {
        const remedy = "Put another number in the URL, or change Redis's databases setting or the user's rights.";
        this.#refusedDatabase = `Redis refused database ${String(error.command.args[0])} (${error.message}). ${remedy}`;
      }
      // Only the text is kept: ioredis attaches the failed command, which may hold the password.
      this.#problem = error.lastNodeError?.message || error.message || error.code;
      this.#started();
    });
  }

  onConnect(listener: () => void): void {
    this.#client.on("ready", listener);
  }

  onMessage(listener: (channel: string, text: string) => void): void {
    this.#client.on("message", listener);
  }

  /** Commands leave in the order of these calls. */
  async send<Reply>(command: (client: RedisClient) => Promise<Reply>): Promise<Reply> {
    await this.#firstAttempt;
    if (this.#closed) throw new Error("The connection to Redis has been closed.");
    if (this.#refusedDatabase) throw new Error(this.#refusedDatabase);
    if (this.#client.status !== "ready") throw new Error(`Cannot reach Redis: ${this.#problem ?? "no connection"}`);
    if (this.#unanswered++ === 0) this.#ticking = setInterval(() => this.#tick(), this.#timeout / SILENT_TICKS);
    try {
      return await command(this.#client);
    } catch (error) {
      const { name, message } = error as Error;
      if (name === "ReplyError") throw new Error(`Redis refused: ${message}`);
      const reason = name === "MaxRetriesPerRequestError" ? "the connection was lost" : message;
      throw new Error(`Redis did not answer: ${this.#problem ?? reason}`);
    } finally {
      this.#silentTicks = 0;
      if (--this.#unanswered === 0) clearInterval(this.#ticking);
    }
  }

  #tick(): void {
    if (++this.#silentTicks !== SILENT_TICKS || this.#closed) return;
    this.#problem = `silent for ${this.#timeout} ms`;
    this.#client.disconnect(true);
  }

  close(): void {
    if (this.#closed) return;
    this.#closed = true;
    this.#started();
    this.#client.disconnect();
  }
}
