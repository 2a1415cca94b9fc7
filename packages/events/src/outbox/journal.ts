import { open, rm, type FileHandle } from "node:fs/promises";
import type { Logger } from "@hawser/server";
import { syncFolder } from "./durable-files.js";
import { ifMissing, parseStored, storedEvent, type Position, type StoredEvent } from "./format.js";
import { after, listSegments, readLines, repairSegment, segmentFile } from "./segments.js";

const SEGMENT_BYTES = 1024 * 1024;
// It has no line end, so after a crash it is cut off like any torn line.
const PROBE = Buffer.alloc(4096, " ");

/** Events as JSON lines, in segments that are only ever appended to, and deleted whole. */
export class Journal {
  readonly #folder: string;
  readonly #logger: Logger;
  readonly #segments: Position[];
  #end: Position;
  #file: FileHandle | undefined;
  #batch: { lines: Buffer[]; written: Promise<void> } | undefined;
  #writing: Promise<unknown> = Promise.resolve();

  static async open(folder: string, logger: Logger): Promise<Journal> {
    const segments = await listSegments(folder);
    const last = segments.at(-1);
    return new Journal(folder, logger, segments, last ? await repairSegment(folder, last) : { offset: 0, count: 0 });
  }

  private constructor(folder: string, logger: Logger, segments: Position[], end: Position) {
    this.#folder = folder;
    this.#logger = logger;
    this.#segments = segments;
    this.#end = end;
  }

  get start(): Position {
    return this.#segments[0] ?? this.#end;
  }

  /** Everything before it is on the disk. */
  get end(): Position {
    return this.#end;
  }

  /** Events that arrive during one flush share the next. */
  append(event: StoredEvent): Promise<void> {
    this.#batch ??= { lines: [], written: this.#inTurn(() => this.#commit()) };
    this.#batch.lines.push(Buffer.from(`${JSON.stringify(event)}\n`));
    return this.#batch.written;
  }

  /** Rejects if an append would. */
  probe(): Promise<void> {
    return this.#inTurn(async () => {
      await this.#write(PROBE);
      await this.#cutBack();
    });
  }

  /** Up to `limit` events, and where to go on. */
  async read(from: Position, limit: number): Promise<{ events: StoredEvent[]; next: Position }> {
    const at = this.#segments.findLastIndex(({ offset }) => offset <= from.offset);
    const [segment, end] = [this.#segments[at], this.#segments[at + 1] ?? this.#end];
    if (!segment || from.offset >= end.offset) return { events: [], next: end };
    const file = segmentFile(this.#folder, segment);
    const found = await readLines(file, from.offset - segment.offset, end.offset - segment.offset).catch(ifMissing);
    const lines = found?.slice(0, limit) ?? [];
    const events = lines.flatMap((line) => parseStored(storedEvent, line.toString()) ?? []);
    const skipped = lines.length > 0 ? lines.length - events.length : end.count - from.count;
    if (skipped > 0) this.#logger.error({ file, skipped }, "Skipped damaged events in the outbox");
    return { events, next: lines.length > 0 ? after(from, lines) : end };
  }

  /** The first segment boundary that leaves at most `bytes` before `position`. */
  within(bytes: number, position: Position): Position {
    const found = this.#segments.find(({ offset }) => offset >= position.offset - bytes);
    return found && found.offset < position.offset ? found : position;
  }

  /** The last segment always stays, since its name carries the position. */
  async dropBefore(offset: number): Promise<void> {
    while ((this.#segments[1]?.offset ?? Infinity) <= offset) {
      await rm(segmentFile(this.#folder, this.start), { force: true });
      this.#segments.shift();
    }
  }

  close(): Promise<void> {
    return this.#inTurn(async () => this.#file?.close());
  }

  #inTurn(work: () => Promise<void>): Promise<void> {
    const done = this.#writing.then(work);
    this.#writing = done.catch(() => {});
    return done;
  }

  async #commit(): Promise<void> {
    const lines = this.#batch?.lines ?? [];
    this.#batch = undefined;
    await this.#write(Buffer.concat(lines));
    this.#end = after(this.#end, lines);
  }

  async #write(bytes: Buffer): Promise<void> {
    try {
      const file = this.#file && this.#lastSize < SEGMENT_BYTES ? this.#file : await this.#openLast();
      await file.appendFile(bytes);
      await file.datasync();
    } catch (error) {
      // If this fails too, the next write cuts back when it reopens the segment.
      await this.#cutBack().catch(() => {});
      throw error;
    }
  }

  get #lastSize(): number {
    return this.#end.offset - (this.#segments.at(-1) ?? this.#end).offset;
  }

  async #cutBack(): Promise<void> {
    const file = this.#file;
    this.#file = undefined;
    try {
      await file?.truncate(this.#lastSize);
    } finally {
      await file?.close();
    }
  }

  async #openLast(): Promise<FileHandle> {
    await this.#cutBack();
    const last = this.#segments.at(-1);
    const segment = last && this.#lastSize < SEGMENT_BYTES ? last : this.#end;
    this.#file = await open(segmentFile(this.#folder, segment), "a", 0o600);
    if (segment !== last) this.#segments.push(segment);
    await this.#file.truncate(this.#lastSize);
    await syncFolder(this.#folder);
    return this.#file;
  }
}
