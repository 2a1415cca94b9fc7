import { joinedDate, type DateContext } from "./dates.js";
import { exactSize, type ListedFile } from "./listed-file.js";

const LINE =
  /^(\S{1,10}) {1,60}(?:(\d{1,20}) {1,2}(\d{2,4}[-/.]\d\d[-/.]\d{2,4}) (\d\d:\d\d:\d\d) )?(\*[A-Z]{2,9} {1,7})(\S.*)$/s;
const TYPE_WIDTH = 11;
const TYPES: Readonly<Record<string, ListedFile["type"]>> = {
  "*STMF": "file",
  "*DSTMF": "file",
  "*DOC": "file",
  "*MEM": "file",
  "*MBR": "file",
  "*DIR": "directory",
  "*DDIR": "directory",
  "*FLR": "directory",
  "*LIB": "directory",
  "*SYMLNK": "link",
};

function typeOf(kind: string, name: string, next: string): ListedFile["type"] | undefined {
  if (name.endsWith("/")) return "directory";
  if (kind !== "*FILE") return TYPES[kind] ?? "other";
  if (/\.SAVF$/i.test(name)) return "file";
  // A database file holds members, which follow it. A save file or a device file has the same type and holds none.
  return LINE.exec(next)?.[6]?.startsWith(`${name}/`) ? "directory" : undefined;
}

/** A line of IBM i. A member keeps the path that it is listed by, such as "SRC.FILE/MAIN.MBR". */
export function parseOs400Line(line: string, { orders }: DateContext, next: string): ListedFile | undefined {
  const [, owner, size, date, clock, column = "", text] = LINE.exec(line) ?? [];
  if (!text || text === "/" || column.length > TYPE_WIDTH) return undefined;
  const kind = column.trimEnd();
  const type = typeOf(kind, text, next);
  if (!type || (!date && kind !== "*MEM")) return undefined;
  return {
    name: text.endsWith("/") ? text.slice(0, -1) : text,
    type,
    // Other objects show the storage that they take, not the bytes that a transfer gives.
    size: /^\*(?:D?STMF|DOC|D?DIR)$/.test(kind) ? exactSize(size) : undefined,
    modified: date ? joinedDate(date, clock, orders) : undefined,
    owner,
  };
}
