import { formatListTime, formatTimeValue } from "./time.js";

/** What a listing line can tell of a file. */
export interface FileFacts {
  readonly type: "file" | "directory" | "other";
  readonly size: number;
  readonly modified: number;
  readonly mode?: number;
  readonly linkCount?: number;
  readonly uid?: number;
  readonly gid?: number;
  readonly id?: string;
  /** A symbolic link's target, or `""` if it is not to be shown. */
  readonly link?: string;
}

const TRIPLETS = ["---", "--x", "-w-", "-wx", "r--", "r-x", "rw-", "rwx"];
const TYPE_LETTERS = { file: "-", directory: "d", other: "p" };

const modeOf = ({ mode, type }: FileFacts) => mode ?? (type === "directory" ? 0o755 : 0o644);
const ownerColumn = (id: number | undefined) => String(id ?? "ftp").padEnd(8);

function ownershipColumns(file: FileFacts): string {
  const mode = modeOf(file);
  const letter = file.link === undefined ? TYPE_LETTERS[file.type] : "l";
  const rights = `${TRIPLETS[(mode >> 6) & 7]}${TRIPLETS[(mode >> 3) & 7]}${TRIPLETS[mode & 7]}`;
  return `${letter}${rights} ${String(file.linkCount ?? 1).padStart(3)} ${ownerColumn(file.uid)} ${ownerColumn(file.gid)}`;
}

const sameOwnership = (a: FileFacts, b: FileFacts) =>
  a.mode === b.mode &&
  a.uid === b.uid &&
  a.gid === b.gid &&
  a.linkCount === b.linkCount &&
  a.type === b.type &&
  a.link === b.link;

/** Makes lines like those of `ls -l`, without their ends, for one listing. `show` prepares a name for the wire. */
export function unixLineFormatter(options: { localTime: boolean; show: (name: string) => string }) {
  const { localTime, show } = options;
  const now = Date.now();
  // Neighbours mostly share these columns.
  let [previous, ownership, minute, time]: [FileFacts | undefined, string, number, string] = [
    undefined,
    "",
    Number.NaN,
    "",
  ];
  return (name: string, file: FileFacts): string => {
    if (!previous || !sameOwnership(file, previous)) ownership = ownershipColumns(file);
    previous = file;
    if (minute !== (minute = Math.floor(file.modified / 60_000))) time = formatListTime(file.modified, now, localTime);
    // Parsers expect an arrow on every link.
    const target = file.link === undefined ? "" : ` -> ${show(file.link) || "?"}`;
    return `${ownership} ${String(file.size).padStart(8)} ${time} ${show(name)}${target}`;
  };
}

function typeFact({ type, link }: FileFacts): string {
  // A link to a file stays a file, since mirrors skip links, and deleting it removes only the link anyway.
  if (type === "file") return "file";
  // A client that took a link for a directory would empty its target. lftp knows only this spelling.
  if (link !== undefined) return "OS.unix=symlink";
  return type === "directory" ? "dir" : "OS.unix=special";
}

const FACTS = {
  type: typeFact,
  perm: (_file, permissions) => permissions,
  size: (file) => file.size,
  modify: (file) => formatTimeValue(file.modified),
  unique: (file) => file.id,
  "unix.mode": (file) => `0${(modeOf(file) & 0o777).toString(8).padStart(3, "0")}`,
  "unix.uid": (file) => file.uid,
  "unix.gid": (file) => file.gid,
} satisfies Record<string, (file: FileFacts, permissions: string) => string | number | undefined>;

export type FactName = keyof typeof FACTS;

export const FACT_NAMES = Object.keys(FACTS) as readonly FactName[];

/** The facts of an MLSD or MLST line (RFC 3659, 7.2), which a space and the name follow. */
export function formatFacts(file: FileFacts, names: readonly FactName[], permissions: string): string {
  let facts = "";
  for (const name of names) {
    const value = FACTS[name](file, permissions);
    if (value !== undefined) facts += `${name}=${value};`;
  }
  return facts;
}
