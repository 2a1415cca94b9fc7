// The two ends of a mirror, in one shape.

export interface Item {
  readonly name: string;
  readonly type: "file" | "directory" | "link" | "other";
  readonly size?: number;
  /** Right to the second. */
  readonly modified?: Date;
  /** LIST's, which is right to the minute or the day, in the server's zone. */
  readonly roughTime?: Date;
  /** The same for every name of one directory. */
  readonly id?: string;
  readonly mode?: number;
}

export interface Contents {
  readonly items: readonly Item[];
  /** Lines that could not be read. Each may be a file. */
  readonly unreadable: readonly string[];
}

/** Paths are relative to the root, separated by `/`; the root itself is `""`. */
export interface Tree {
  locate(path: string): string;
  isDirectory(path: string): Promise<boolean>;
  list(path: string): Promise<Contents>;
  /** The names in a directory that `list` may have shown as directories, although they are links. */
  linksIn(path: string): Promise<ReadonlySet<string>>;
  /** Whether something that `list` did not show is there all the same. */
  hides(path: string, type: Item["type"]): Promise<boolean>;
  /** The time to the second, if it can be had. */
  timeOf(path: string, item: Item): Promise<Date | undefined>;
  mkdir(path: string, mode: number | undefined): Promise<void>;
  /** `false` if modes cannot be set there. */
  chmod(path: string, mode: number): Promise<boolean>;
  rename(from: string, to: string): Promise<void>;
  /** A directory must be empty. */
  remove(path: string, type: Item["type"]): Promise<void>;
}

/** What a file system that ignores case and Unicode form takes a name for. */
export const folded = (name: string) => name.normalize().toLowerCase();

export const parentOf = (path: string) => path.slice(0, Math.max(0, path.lastIndexOf("/")));
