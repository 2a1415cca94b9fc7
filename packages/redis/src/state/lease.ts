import { createHash, randomUUID } from "node:crypto";
import type { Logger } from "@hawser/server";
import type { Link } from "../link.js";
import { keysOf, SCRIPT, type Replies } from "./script.js";

const DIGEST = createHash("sha1").update(SCRIPT).digest("hex");

export type Amounts = readonly (readonly [counter: string, amount: number])[];

// JSON has no infinity, and Lua's integers end.
const finite = (_name: string, value: unknown) =>
  typeof value === "number" ? Math.min(value, Number.MAX_SAFE_INTEGER) : value;
// Redis's JSON parser refuses half a surrogate pair, which would count as an outage.
const encode = (input: object) =>
  JSON.stringify(input, (name, value: unknown) =>
    typeof value === "string" ? Buffer.from(value).toString() : finite(name, value),
  );

/**
 * One host's share of the counts. The host knows best what it holds: after any failure it stops asking Redis,
 * then joins under a new epoch with all of its counts, so nothing depends on what became of a lost command.
 */
export class Lease {
  readonly #link: Link;
  /** With their number in front, as EVAL takes them. */
  readonly #keys: readonly [number, ...string[]];
  readonly #duration: number;
  readonly #logger: Logger | undefined;
  readonly #host = randomUUID();
  readonly #held = new Map<string, number>();
  #epoch = 0;
  #joined = false;
  #reportedAway = false;
  #ended = false;

  constructor(link: Link, prefix: string, duration: number, logger: Logger | undefined) {
    [this.#link, this.#duration, this.#logger] = [link, duration, logger];
    const keys = keysOf(prefix, this.#host);
    this.#keys = [keys.length, ...keys];
  }

  /** Resolves to `undefined` if this host has to decide alone. */
  async call<Name extends keyof Replies>(operation: Name, input: object): Promise<Replies[Name] | undefined> {
    if (!this.#joined) return undefined;
    const epoch = this.#epoch;
    const args = [...this.#keys, operation, this.#host, epoch, encode(input)] as const;
    try {
      const reply = await this.#link.send((redis) =>
        redis.evalsha(DIGEST, ...args).catch((error: Error) => {
          if (!error.message.startsWith("NOSCRIPT")) throw error;
          return redis.eval(SCRIPT, ...args);
        }),
      );
      return this.#joined && epoch === this.#epoch ? (reply as Replies[Name]) : undefined;
    } catch (error) {
      if (epoch === this.#epoch) this.#lose(error as Error);
      return undefined;
    }
  }

  held(counter: string): number {
    return this.#held.get(counter) ?? 0;
  }

  /** Holds amounts until the returned function is called. `counted` says that Redis has them already. */
  hold(amounts: Amounts, counted: boolean): () => void {
    this.#change(amounts, counted);
    let released = false;
    return () => {
      if (!released)
        this.#change(
          amounts.map(([counter, amount]) => [counter, -amount]),
          false,
        );
      released = true;
    };
  }

  /** Renews the lease, or else joins. What `restore` sends at once reaches Redis before any other request. */
  async keep(restore: () => Promise<unknown>): Promise<void> {
    if ((await this.call("renew", { lease: this.#duration })) !== undefined) return;
    try {
      await this.#link.send((redis) => redis.eval(SCRIPT, ...this.#keys, "probe", this.#host, 0, "{}"));
    } catch (error) {
      return this.#lose(error as Error);
    }
    if (this.#ended) return;
    this.#epoch++;
    this.#joined = true;
    await Promise.all([this.call("join", { lease: this.#duration, amounts: [...this.#held] }), restore()]);
    if (!this.#joined || !this.#reportedAway) return;
    this.#reportedAway = false;
    this.#logger?.info({}, "Redis is back; limits hold over all hosts again");
  }

  /** Makes the next `keep` join anew. A new connection may lead to a replica that missed this host's last commands. */
  distrust(): void {
    this.#joined = false;
  }

  async end(): Promise<void> {
    this.#ended = true;
    const left = this.call("leave", {});
    this.#joined = false;
    await left;
  }

  #change(amounts: Amounts, counted: boolean): void {
    for (const [counter, amount] of amounts) {
      const total = this.held(counter) + amount;
      if (total > 0) this.#held.set(counter, total);
      else this.#held.delete(counter);
    }
    if (!counted) void this.call("adjust", { amounts });
  }

  #lose({ message }: Error): void {
    this.#joined = false;
    if (this.#reportedAway || this.#ended) return;
    this.#reportedAway = true;
    this.#logger?.warn({ reason: message }, "Redis is away; limits hold per host until it is back");
  }
}
