/** What one line of a listing says. */
export interface ListedFile {
  readonly name: string;
  readonly type: "file" | "directory" | "link" | "other";
  /** In bytes. Absent where a listing gives blocks, tracks or a rounded figure. */
  readonly size?: number;
  /** LIST gives the minute or the day, in a zone that is taken for UTC. MLSD gives the second. */
  readonly modified?: Date;
  /** Unix permission bits. */
  readonly mode?: number;
  readonly owner?: string;
  readonly group?: string;
  /** Where a link leads. */
  readonly target?: string;
  /** The facts of an MLSD line, by their names in lower case. */
  readonly facts?: Readonly<Record<string, string>>;
}

/** A count of bytes, if the text is one that a number holds exactly. */
export function exactSize(digits = ""): number | undefined {
  const size = Number(digits);
  return Number.isSafeInteger(size) && /^\d+$/.test(digits) ? size : undefined;
}
