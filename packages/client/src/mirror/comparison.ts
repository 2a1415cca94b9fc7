// Whether a file has changed.
import type { Runner } from "../connection/runner.js";
import { PermanentError } from "../errors.js";
import { checksumVerb, hasher, remoteChecksum, type Checksum } from "../remote/checksums.js";
import { downloadTo } from "../transfer/download.js";
import { checksumOf, openSource } from "../transfer/sources.js";
import type { Run } from "./run.js";
import { ServerClock } from "./server-clock.js";
import type { Item } from "./tree.js";

const DAY = 24 * 3600;

const seconds = (time: Date) => Math.floor(time.getTime() / 1000);

/** The span of seconds that a time from LIST stands for. For older files it gives only the day. */
function spanOf(time: Date): { from: number; until: number } {
  const from = seconds(time);
  return { from, until: from + (from % DAY === 0 ? DAY : 60) };
}

export class Comparison {
  readonly #run: Run;
  readonly #runner: Runner;
  readonly #clock: ServerClock;

  constructor(run: Run, runner: Runner) {
    [this.#run, this.#runner, this.#clock] = [run, runner, new ServerClock(runner)];
  }

  /** `item` has its exact time, if the source can tell it. */
  async isCurrent(path: string, item: Item, old: Item): Promise<boolean> {
    const { force, checksum } = this.#run.options;
    if (force || (item.size !== undefined && old.size !== undefined && item.size !== old.size)) return false;
    const byTime = checksum ? undefined : await this.#sameTime(path, item, old);
    return byTime ?? this.#sameContent(path, item);
  }

  /** `undefined` where the server tells no time at all. */
  async #sameTime(path: string, item: Item, old: Item): Promise<boolean | undefined> {
    const { ends, options, signal } = this.#run;
    const held = await ends.target.timeOf(path, old);
    if (!item.modified) {
      const span = item.roughTime && spanOf(item.roughTime);
      return span && held && seconds(held) >= span.from && seconds(held) < span.until;
    }
    const wanted = seconds(item.modified);
    if (!held) return old.roughTime && roughlyNoOlder(old.roughTime, wanted);
    if (seconds(held) === wanted || !ends.uploads) return seconds(held) === wanted;
    const located = ends.target.locate(path);
    const offset = await (options.dryRun ? this.#clock.guess(signal) : this.#clock.offset(located, held, signal));
    // A server that keeps no times shows when the file was uploaded.
    return offset === undefined ? seconds(held) > wanted : seconds(held) - offset / 1000 === wanted;
  }

  async #sameContent(path: string, { size }: Item): Promise<boolean> {
    const { source, target, uploads } = this.#run.ends;
    const [local, remote] = uploads ? [source, target] : [target, source];
    const theirs = await this.#remoteChecksum(remote.locate(path), size);
    if (!theirs) return false;
    const file = await openSource(local.locate(path));
    try {
      return (await checksumOf(file, theirs.algorithm)) === theirs.hex;
    } finally {
      await file.close();
    }
  }

  async #remoteChecksum(path: string, size: number | undefined): Promise<Checksum | undefined> {
    const [runner, { signal, options }] = [this.#runner, this.#run];
    const needs = (size ?? Infinity) < 2 ** 20 ? "commands" : "whole connection";
    const told =
      checksumVerb(runner.knowledge) &&
      (await runner.run((connection) => remoteChecksum(connection, path, size), { signal, needs }));
    if (told) return told;
    let hash = hasher("sha256");
    const sink = { write: (bytes: Uint8Array) => hash.update(bytes), rewind: () => void (hash = hasher("sha256")) };
    try {
      await downloadTo(runner, path, () => ({ sink }), { signal, rate: options.rate, listed: { size } });
      return { algorithm: "sha256", hex: hash.hex() };
    } catch (error) {
      // What may not be read may still be written.
      if (error instanceof PermanentError) return undefined;
      throw error;
    }
  }
}

/** Within the span, it cannot be told whether the copy came before or after the edit. */
function roughlyNoOlder(time: Date, wanted: number): boolean | undefined {
  const { from, until } = spanOf(time);
  return wanted < from ? true : wanted >= until ? false : undefined;
}
