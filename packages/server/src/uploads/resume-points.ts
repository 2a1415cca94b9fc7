import { isWithin, type WriteOptions } from "@hawser/fs";
import type { Pin } from "../storage/pinned-storage.js";

const MOST_REMEMBERED = 256;

export type SizeAnswer = NonNullable<WriteOptions["resumes"]> & {
  /** The length of the published file, where the answer was that of an unfinished upload beside it. */
  readonly fileSize?: number | undefined;
  /** Whether the data connection had been prepared before SIZE, as curl does it. */
  readonly prepared?: boolean;
};

/** An upload that the client itself has stopped with ABOR, perhaps only to seek. */
export interface AbortedUpload {
  readonly path: string;
  readonly pin: Pin;
  readonly id: string | undefined;
  readonly length: number;
  /** Whether its latest transfer changed bytes before the end, as a muxer does when it completes a header. */
  readonly patched: boolean;
}

/** What one login has been told about where uploads can go on. */
export class ResumePoints {
  #answers: Map<string, SizeAnswer> | undefined;
  aborted: AbortedUpload | undefined;

  answerFor(path: string): SizeAnswer | undefined {
    return this.#answers?.get(path);
  }

  remember(path: string, answer: SizeAnswer): void {
    const answers = (this.#answers ??= new Map<string, SizeAnswer>());
    answers.delete(path);
    answers.set(path, answer);
    const [oldest = ""] = answers.keys();
    if (answers.size > MOST_REMEMBERED) answers.delete(oldest);
  }

  forgetAnswer(path: string): void {
    this.#answers?.delete(path);
  }

  /** For a file or directory that the client has removed or renamed. */
  forget(path: string): void {
    for (const known of this.#answers?.keys() ?? []) if (isWithin(path, known)) this.forgetAnswer(known);
    if (this.aborted && isWithin(path, this.aborted.path)) this.aborted = undefined;
  }
}
