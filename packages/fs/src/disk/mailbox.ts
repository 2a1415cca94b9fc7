// A message between threads costs several times what a small upload's system calls do. While batches follow each
// other, one pool task stays on its thread and takes them from shared memory instead.
import type { DiskBatch, DiskResult } from "./task.js";

const [CLOSED, ASKED, ANSWERED] = [0, 1, 2];
const [STATE, TEXT_START, TEXT_END] = [0, 1, 2];
const HEADER_SIZE = 16;
// Only the pages that are used take memory.
const SIZE = 3 * 1024 * 1024;
// How long the thread waits for the next batch. For as long, it keeps the process alive.
const LINGER = 20;

declare global {
  interface Atomics {
    waitAsync(words: Int32Array, index: number, value: number): { value: string | Promise<string> };
  }
}

/** Bytes lie in front of the text, which has this in their place. */
type Span = [start: number, end: number];

export class Mailbox {
  readonly memory: SharedArrayBuffer;
  readonly #words: Int32Array;
  readonly #content: Buffer;
  #filled = 0;

  constructor(memory = new SharedArrayBuffer(SIZE)) {
    this.memory = memory;
    this.#words = new Int32Array(memory, 0, HEADER_SIZE / 4);
    this.#content = Buffer.from(memory, HEADER_SIZE);
  }

  get answered(): boolean {
    return Atomics.load(this.#words, STATE) !== ASKED;
  }

  /** `false` if it does not fit. */
  putBatch({ root, identity, followsLinks, tasks }: DiskBatch): boolean {
    this.#filled = 0;
    const rows = tasks.map(({ operation, args, bytes }) => [operation, args, bytes && this.#putBytes(bytes)]);
    return this.#putText({ root, identity, followsLinks, rows });
  }

  /** `false` if no thread is waiting, so that one must be told to `serve`. */
  ask(): boolean {
    const waiting = Atomics.exchange(this.#words, STATE, ASKED) === ANSWERED;
    if (waiting) Atomics.notify(this.#words, STATE);
    return waiting;
  }

  /** Also resolves on `close`. */
  whenAnswered(): Promise<unknown> {
    return Promise.resolve(Atomics.waitAsync(this.#words, STATE, ASKED).value);
  }

  takeResults(): DiskResult[] {
    const results = this.#takeText() as (DiskResult & { span?: Span })[];
    return results.map((result) => (result.span ? { value: new Uint8Array(this.#view(result.span)) } : result));
  }

  close(): void {
    Atomics.store(this.#words, STATE, CLOSED);
    Atomics.notify(this.#words, STATE);
  }

  /** On the thread: answers batches until none comes. Returns results that do not fit. */
  serve(run: (batch: DiskBatch) => DiskResult[]): DiskResult[] | undefined {
    const words = this.#words;
    do {
      const results = run(this.#takeBatch());
      if (!this.#putResults(results)) return results;
      Atomics.store(words, STATE, ANSWERED);
      Atomics.notify(words, STATE);
      // Woken by a late signal, it only leaves early.
      Atomics.wait(words, STATE, ANSWERED, LINGER);
    } while (Atomics.compareExchange(words, STATE, ANSWERED, CLOSED) === ASKED);
    return undefined;
  }

  #takeBatch(): DiskBatch {
    type Row = [DiskBatch["tasks"][number]["operation"], unknown[], Span | null];
    const { root, identity, followsLinks, rows } = this.#takeText() as Omit<DiskBatch, "tasks"> & { rows: Row[] };
    const tasks = rows.map((row) => ({
      operation: row[0],
      args: row[1],
      bytes: row[2] ? this.#view(row[2]) : undefined,
    }));
    return { root, identity, followsLinks, tasks };
  }

  #putResults(results: readonly DiskResult[]): boolean {
    this.#filled = 0;
    return this.#putText(
      results.map((result) => (result.value instanceof Uint8Array ? { span: this.#putBytes(result.value) } : result)),
    );
  }

  #putBytes(bytes: Uint8Array): Span {
    const start = this.#filled;
    this.#filled += bytes.length;
    if (this.#filled <= this.#content.length) this.#content.set(bytes, start);
    return [start, this.#filled];
  }

  #putText(value: unknown): boolean {
    const text = JSON.stringify(value);
    if (this.#filled + 3 * text.length > this.#content.length) return false;
    this.#words[TEXT_START] = this.#filled;
    this.#words[TEXT_END] = this.#filled + this.#content.write(text, this.#filled);
    return true;
  }

  #takeText(): unknown {
    return JSON.parse(this.#content.toString("utf8", this.#words[TEXT_START], this.#words[TEXT_END]));
  }

  #view(span: Span): Uint8Array {
    return new Uint8Array(this.memory, HEADER_SIZE + span[0], span[1] - span[0]);
  }
}
