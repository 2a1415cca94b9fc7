// A batch of tasks and its results, in memory that the event loop shares with one thread. A message would cost several
// times what a small upload's system calls do, and could not be taken back from a thread that hangs.
import type { DiskResult, DiskTask } from "./task.js";

const [CLOSED, ASKED, ANSWERED] = [0, 1, 2];
const [STATE, BEGUN, FINISHED, TEXT_START, TEXT_END] = [0, 1, 2, 3, 4];
const HEADER_SIZE = 32;
const WITHDRAWN = 2 ** 30;
// Only the pages that are used take memory.
const SIZE = 4 * 1024 * 1024;
/** The most bytes that one task may carry, either way. */
export const LARGEST_CHUNK = 1024 * 1024;
// How long the thread waits for the next batch. For as long, it keeps the process alive.
const LINGER = 20;

declare global {
  interface Atomics {
    waitAsync(words: Int32Array, index: number, value: number): { value: string | Promise<string> };
  }
}

type Row = [scope: string, operation: DiskTask["operation"], args: readonly unknown[], start?: number, length?: number];
/** What a result's bytes are: none, its value, or its value's `bytes`. */
const [NO_BYTES, WHOLE, MEMBER] = [0, 1, 2];
const RESULT_HEADER = 9;

/** `set` and `copy` treat shared memory byte by byte, unless both sides happen to be aligned. */
function copy(bytes: Uint8Array, target: Buffer, at: number): void {
  if (bytes.length > 0) target.fill(bytes, at, at + bytes.length);
}

export class SharedBatch {
  readonly memory: SharedArrayBuffer;
  readonly #words: Int32Array;
  readonly #content: Buffer;
  /** Where the next result is written, or read. They follow the tasks. */
  #cursor = 0;

  constructor(memory = new SharedArrayBuffer(SIZE)) {
    this.memory = memory;
    this.#words = new Int32Array(memory, 0, HEADER_SIZE / 4);
    this.#content = Buffer.from(memory, HEADER_SIZE);
  }

  get answered(): boolean {
    return Atomics.load(this.#words, STATE) !== ASKED;
  }

  get finished(): number {
    return Atomics.load(this.#words, FINISHED);
  }

  /** Writes the first tasks, as many as fit, and returns their number. */
  put(tasks: readonly DiskTask[]): number {
    const rows: Row[] = [];
    let filled = 0;
    for (const { scope, operation, args, bytes } of tasks) {
      if (bytes && filled + bytes.length > 2 * LARGEST_CHUNK) break;
      if (bytes) copy(bytes, this.#content, filled);
      rows.push(bytes ? [scope, operation, args, filled, bytes.length] : [scope, operation, args]);
      filled += bytes?.length ?? 0;
    }
    const text = JSON.stringify(rows);
    if (filled + 3 * text.length > this.#content.length) return rows.length > 1 ? this.put(tasks.slice(0, 1)) : 0;
    this.#words[TEXT_START] = filled;
    this.#words[TEXT_END] = this.#cursor = filled + this.#content.write(text, filled);
    this.#words[BEGUN] = this.#words[FINISHED] = 0;
    return rows.length;
  }

  /** `false` if no thread is waiting, so that one must be told to `serve`. */
  ask(): boolean {
    const waiting = Atomics.exchange(this.#words, STATE, ASKED) === ANSWERED;
    if (waiting) Atomics.notify(this.#words, STATE);
    return waiting;
  }

  /** Also resolves on `close`, and may do so early. */
  whenAnswered(): Promise<unknown> {
    return Promise.resolve(Atomics.waitAsync(this.#words, STATE, ASKED).value);
  }

  /** The thread begins no further task. Returns how many it has begun, the first time. */
  withdraw(): number {
    return Atomics.exchange(this.#words, BEGUN, WITHDRAWN);
  }

  /** The next of the `finished` results. */
  takeResult(): DiskResult {
    const [content, at] = [this.#content, this.#cursor];
    const textEnd = at + RESULT_HEADER + content.readUInt32LE(at + 1);
    this.#cursor = textEnd + content.readUInt32LE(at + 5);
    const result = JSON.parse(content.toString("utf8", at + RESULT_HEADER, textEnd)) as { value?: object };
    if (content[at] === NO_BYTES) return result;
    const bytes = Buffer.allocUnsafeSlow(this.#cursor - textEnd);
    copy(content.subarray(textEnd, this.#cursor), bytes, 0);
    return { value: content[at] === WHOLE ? bytes : Object.assign(result.value ?? {}, { bytes }) };
  }

  close(): void {
    Atomics.store(this.#words, STATE, CLOSED);
    Atomics.notify(this.#words, STATE);
  }

  /** On the thread: answers batches until none comes. A result that does not fit ends that, and is returned. */
  serve(run: (task: DiskTask) => DiskResult, afterBatch: () => void): DiskResult | undefined {
    const words = this.#words;
    do {
      const tasks = this.#takeTasks();
      try {
        for (let task = tasks[Atomics.add(words, BEGUN, 1)]; task; task = tasks[Atomics.add(words, BEGUN, 1)]) {
          const result = run(task);
          if (!this.#putResult(result)) return result;
          Atomics.add(words, FINISHED, 1);
        }
      } finally {
        afterBatch();
      }
      Atomics.store(words, STATE, ANSWERED);
      Atomics.notify(words, STATE);
      // Woken by a late signal, it only leaves early.
      Atomics.wait(words, STATE, ANSWERED, LINGER);
    } while (Atomics.compareExchange(words, STATE, ANSWERED, CLOSED) === ASKED);
    return undefined;
  }

  #takeTasks(): DiskTask[] {
    this.#cursor = this.#words[TEXT_END] ?? 0;
    const rows = JSON.parse(this.#content.toString("utf8", this.#words[TEXT_START], this.#cursor)) as Row[];
    return rows.map(([scope, operation, args, start, length]) => ({
      scope,
      operation,
      args: args.map((argument) => argument ?? undefined),
      bytes: start === undefined ? undefined : new Uint8Array(this.memory, HEADER_SIZE + start, length),
    }));
  }

  #putResult(result: DiskResult): boolean {
    const [content, at, value] = [this.#content, this.#cursor, result.value as { bytes?: Uint8Array } | undefined];
    const kind = value instanceof Uint8Array ? WHOLE : value?.bytes instanceof Uint8Array ? MEMBER : NO_BYTES;
    const bytes = value instanceof Uint8Array ? value : kind === MEMBER ? value?.bytes : undefined;
    const text = JSON.stringify(kind === NO_BYTES ? result : { value: kind === MEMBER && { ...value, bytes: 0 } });
    if (at + RESULT_HEADER + 3 * text.length + (bytes?.length ?? 0) > content.length) return false;
    const textEnd = at + RESULT_HEADER + content.write(text, at + RESULT_HEADER);
    content[at] = kind;
    content.writeUInt32LE(textEnd - at - RESULT_HEADER, at + 1);
    content.writeUInt32LE(bytes?.length ?? 0, at + 5);
    if (bytes) copy(bytes, content, textEnd);
    this.#cursor = textEnd + (bytes?.length ?? 0);
    return true;
  }
}
