import { once } from "node:events";
import { Queue, type Worker } from "bullmq";
import { createClient, type RedisClient } from "../connection.js";
import type { RedisSettings } from "../settings.js";

const TIMEOUT = 5000;

export interface QueuedEvent {
  readonly id: string;
  readonly type: string;
}

interface Connection {
  readonly client: RedisClient;
  readonly dropped: AbortController;
  queue?: Queue;
  worker?: Worker;
}

interface LinkOptions {
  readonly name: string;
  readonly prefix: string;
  readonly startWorker?: (client: RedisClient) => Worker;
}

const ignore = () => {};

/**
 * A queue whose calls never hang. BullMQ waits without end while Redis is away, and a queue whose first
 * handshake failed stays broken. So any failure drops the connection, and the next call makes a new one.
 */
export class QueueLink {
  readonly #settings: RedisSettings;
  readonly #options: LinkOptions;
  #connection: Connection | undefined;
  #closed = false;

  constructor(settings: RedisSettings, options: LinkOptions) {
    this.#settings = settings;
    this.#options = options;
  }

  /** One call at a time. */
  async use<T>(work: (queue: Queue, client: RedisClient) => Promise<T>): Promise<T> {
    if (this.#closed) throw new Error("The queue is closed.");
    const connection = (this.#connection ??= this.#connect());
    const { client, dropped } = connection;
    const { signal } = dropped;
    const timer = setTimeout(() => dropped.abort(new Error(`Redis gave no answer within ${TIMEOUT} ms`)), TIMEOUT);
    let giveUp = ignore;
    try {
      signal.throwIfAborted();
      return await new Promise<T>((resolve, reject) => {
        signal.addEventListener("abort", (giveUp = () => reject(signal.reason)));
        this.#ready(connection)
          .then((queue) => work(queue, client))
          .then(resolve, reject);
      });
    } catch (error) {
      this.#drop();
      throw error;
    } finally {
      clearTimeout(timer);
      signal.removeEventListener("abort", giveUp);
    }
  }

  /** A call that is under way rejects. */
  close(): void {
    this.#closed = true;
    this.#drop();
  }

  #connect(): Connection {
    const [client, dropped] = [createClient(this.#settings), new AbortController()];
    client.on("error", (error) => dropped.abort(error));
    // What follows a break may be another Redis, or an empty one.
    client.on("close", () => dropped.abort(new Error("The connection to Redis was lost")));
    return { client, dropped };
  }

  async #ready(connection: Connection): Promise<Queue> {
    if (connection.queue) return connection.queue;
    const { client, dropped } = connection;
    const { name, prefix, startWorker } = this.#options;
    await once(client, "ready", { signal: dropped.signal });
    dropped.signal.throwIfAborted();
    connection.worker = startWorker?.(client).on("error", ignore);
    return (connection.queue = new Queue(name, { connection: client, prefix }).on("error", ignore));
  }

  #drop(): void {
    if (!this.#connection) return;
    const { client, dropped, queue, worker } = this.#connection;
    this.#connection = undefined;
    dropped.abort(new Error("The queue is closed."));
    // By force, since a polite close needs Redis. The worker's jobs stall, and then run again.
    worker?.close(true).catch(ignore);
    queue?.close().catch(ignore);
    client.disconnect();
  }
}
