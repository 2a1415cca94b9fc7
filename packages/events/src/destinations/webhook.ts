import { createHmac } from "node:crypto";
import * as http from "node:http";
import * as https from "node:https";
import { reasonOf } from "@hawser/protocol";
import type { Logger } from "@hawser/server";
import type { StoredEvent } from "../outbox/format.js";
import type { WebhookSettings } from "../settings.js";

// Below the 5 s after which Node's and Apache's servers close an idle connection.
const IDLE_TIMEOUT = 4000;

/** The receiver: how to post to it, and when to try again. */
export class Webhook {
  readonly attempts: number;
  readonly concurrency: number;
  readonly #settings: WebhookSettings;
  readonly #logger: Logger;
  readonly #protocol: typeof http | typeof https;
  readonly #agent: http.Agent;
  readonly #url: URL;
  #isClosed = false;
  #failing = false;

  constructor(settings: WebhookSettings, logger: Logger) {
    this.attempts = settings.attempts ?? 300;
    this.concurrency = settings.concurrency ?? 8;
    this.#settings = settings;
    this.#logger = logger;
    this.#url = new URL(settings.url);
    this.#protocol = this.#url.protocol === "https:" ? https : http;
    this.#agent = new this.#protocol.Agent({ keepAlive: true, timeout: IDLE_TIMEOUT });
  }

  /** The wait after that many failed attempts. Chance spreads out the events that failed together. */
  delayAfter(attempts: number): number {
    const { retryDelay = 1000, maxRetryDelay = 300_000 } = this.#settings;
    return Math.ceil(Math.min(maxRetryDelay, retryDelay * 2 ** (attempts - 1)) * (1 - Math.random() / 4));
  }

  /** Rejects unless the answer is 2xx. No message names the URL, which may hold a token. */
  async post(event: StoredEvent): Promise<void> {
    try {
      const status = await this.#request(event);
      const redirect = status >= 300 && status < 400 ? ", and redirects are not followed" : "";
      if (status < 200 || status >= 300) throw new Error(`the receiver answered ${status}${redirect}`);
    } catch (error) {
      const reason = reasonOf(error);
      if (!this.#failing && !this.#isClosed) this.#logger.warn({ reason }, "The webhook is failing");
      this.#failing = true;
      throw new Error(reason, { cause: error });
    }
    if (this.#failing) this.#logger.info({}, "The webhook works again");
    this.#failing = false;
  }

  close(): void {
    this.#isClosed = true;
    // This ends the requests that are running, too.
    this.#agent.destroy();
  }

  #headers(id: string, body: string): http.OutgoingHttpHeaders {
    const { secret } = this.#settings;
    const timestamp = Math.floor(Date.now() / 1000);
    const signature = secret && createHmac("sha256", secret).update(`${timestamp}.${body}`).digest("hex");
    return {
      "content-type": "application/json",
      "user-agent": "Hawser",
      "x-hawser-id": id,
      "x-hawser-timestamp": timestamp,
      ...(signature && { "x-hawser-signature": `sha256=${signature}` }),
    };
  }

  // Not fetch, which refuses some ports and any URL with a password.
  #request(event: StoredEvent): Promise<number> {
    const { timeout = 10_000 } = this.#settings;
    const body = JSON.stringify(event);
    const headers = this.#headers(event.id, body);
    return new Promise((resolve, reject) => {
      if (this.#isClosed) return reject(new Error("the webhook is closed"));
      const request = this.#protocol.request(this.#url, { method: "POST", headers, agent: this.#agent });
      const timer = setTimeout(() => request.destroy(new Error(`no answer within ${timeout} ms`)), timeout);
      let status: number | undefined;
      let failure = new Error("the connection closed without an answer");
      request.on("response", (response) => (status = response.resume().statusCode));
      request.on("error", (error) => (failure = error));
      // Only now is the connection free, so endless answers cannot get round the bound on concurrency.
      request.on("close", () => {
        clearTimeout(timer);
        if (status === undefined) reject(failure);
        else resolve(status);
      });
      request.end(body);
    });
  }
}
