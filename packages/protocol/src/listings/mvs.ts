import { dateInOrder } from "./dates.js";
import type { ListedFile } from "./listed-file.js";

const NAME = String.raw`[\w$#@][\w$#@.-]*`;
const DATE = String.raw`\d{4}/\d\d/\d\d`;
const VOLUME = String.raw`[\w$#@]{1,6}`;

const columns = (source: string) => new RegExp(`^${source}$`);
// The date is that of the last use, not of the last change. Extents and tracks run together when they are large.
const DATA_SET = columns(
  String.raw`${VOLUME} \w{4} (?:${DATE}|\*\*NONE\*\*)(?: ?[\d?+]+)(?: [\w?+]+){1,4} (PO-E|PO|PS-[EL]|PSU?|DA|IS|VS|VSAM) ('${NAME}'|${NAME})`,
);
const WITHOUT_DETAILS = columns(
  String.raw`(?:${VOLUME} (?=Tape)|${VOLUME} \d{4} (?=VSAM))?(Tape|VSAM|GDG|Pseudo Directory) (${NAME})`,
);
const MEMBER = columns(String.raw`(${NAME}) \d\d\.\d\d ${DATE} (${DATE}) (\d\d:\d\d(?::\d\d)?) \d+ \d+ \d+(?: (\S+))?`);
const LOAD_MODULE = columns(
  String.raw`(${NAME}) [\dA-F]{6,8} [\dA-F]{6}(?: [\w$#@]+){1,12} (?:24|31|64|ANY) (?:24|31|64|ANY)`,
);
const MAX_LENGTH = 200;

export const MEMBERS_HEADER = /^ *Name +(?:VV\.MM +Created +Changed|Size +TTR +Alias-of) /;

function typeOf(organization: string): ListedFile["type"] {
  if (/^(?:PO|Pseudo)/.test(organization)) return "directory";
  // The base of a generation data group holds no data itself.
  return organization === "GDG" ? "other" : "file";
}

/** A data set or a member on z/OS. Sizes are in tracks or records, so there are none. */
export function parseMvsLine(line: string): ListedFile | undefined {
  if (line.length > MAX_LENGTH) return undefined;
  const text = line.trim().replace(/\s+/g, " ");
  const [, organization, dataSet] = DATA_SET.exec(text) ?? WITHOUT_DETAILS.exec(text) ?? [];
  if (organization && dataSet) return { name: dataSet, type: typeOf(organization) };
  const [, name, date, clock, owner] = MEMBER.exec(text) ?? LOAD_MODULE.exec(text) ?? [];
  if (!name) return undefined;
  return { name, type: "file", modified: date ? dateInOrder(date, "ymd", clock) : undefined, owner };
}

/** A member without statistics is a bare name, which only the header tells from any other word. */
export function parseBareMember(line: string): ListedFile | undefined {
  const name = /^([A-Z$#@][A-Z\d$#@]{0,7}) *$/.exec(line)?.[1];
  return name ? { name, type: "file" } : undefined;
}
