import { mkdir, opendir, readFile, rename, rm, stat } from "node:fs/promises";
import { join } from "node:path";
import { replaceFile } from "./durable-files.js";
import { EVENT_ID, failure, ifMissing, parseStored, type Failure } from "./format.js";

const MAX_LISTED = 1000;
// A folder's time is coarse, so a recent one may hide a second change.
const CLOCK_GRAIN = 2000;

async function* namesIn(folder: string): AsyncGenerator<string> {
  for await (const { name } of (await opendir(folder, { bufferSize: 256 }).catch(ifMissing)) ?? []) {
    if (name.endsWith(".json")) yield name;
  }
}

async function readSome(folder: string, limit: number): Promise<Failure[]> {
  const found: Failure[] = [];
  for await (const name of namesIn(folder)) {
    if (found.length >= limit) break;
    const kept = parseStored(failure, (await readFile(join(folder, name), "utf8").catch(ifMissing)) ?? "");
    if (kept && name === `${kept.event.id}.json`) found.push(kept);
  }
  return found;
}

/**
 * A file for each event that ran out of attempts. A retry only moves it to a folder that the server watches, so
 * `hawser events` needs neither the lock nor a running server, and under sudo makes no file that the server cannot read.
 */
export class Failures {
  readonly #failed: string;
  readonly #retry: string;
  readonly #counts = new Map<string, { changed: number; count: number }>();

  constructor(outbox: string) {
    this.#failed = join(outbox, "failed");
    this.#retry = join(outbox, "retry");
  }

  async makeFolders(): Promise<void> {
    for (const folder of [this.#failed, this.#retry]) await mkdir(folder, { recursive: true, mode: 0o700 });
  }

  keep(kept: Omit<Failure, "failedAt">): Promise<void> {
    const text = JSON.stringify({ ...kept, failedAt: new Date().toISOString() });
    return replaceFile(join(this.#failed, `${kept.event.id}.json`), `${text}\n`);
  }

  async list(): Promise<Failure[]> {
    return (await readSome(this.#failed, MAX_LISTED)).toSorted((a, b) => a.failedAt.localeCompare(b.failedAt));
  }

  async count(): Promise<{ failed: number; retrying: number }> {
    return { failed: await this.#countIn(this.#failed), retrying: await this.#countIn(this.#retry) };
  }

  /** Marks one failure, or all, to be sent again. Resolves to how many there were. */
  async retry(id?: string): Promise<number> {
    if (id !== undefined && !EVENT_ID.test(id)) return 0;
    let moved = 0;
    for await (const name of id === undefined ? namesIn(this.#failed) : [`${id}.json`]) {
      moved += (await rename(join(this.#failed, name), join(this.#retry, name)).then(() => 1, ifMissing)) ?? 0;
    }
    return moved;
  }

  marked(limit: number): Promise<Failure[]> {
    return readSome(this.#retry, limit);
  }

  unmark(id: string): Promise<void> {
    return rm(join(this.#retry, `${id}.json`), { force: true });
  }

  async #countIn(folder: string): Promise<number> {
    const changed = (await stat(folder).catch(ifMissing))?.mtimeMs ?? 0;
    const known = this.#counts.get(folder);
    if (known?.changed === changed) return known.count;
    const settled = Date.now() - changed > CLOCK_GRAIN;
    let count = 0;
    for await (const _ of namesIn(folder)) count++;
    if (settled) this.#counts.set(folder, { changed, count });
    return count;
  }
}
