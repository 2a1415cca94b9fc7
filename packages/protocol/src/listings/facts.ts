import { parseTimeValue } from "../time.js";
import { validDate } from "./dates.js";
import { exactSize, type ListedFile } from "./listed-file.js";

const LINK_WITH_TARGET = /^type=OS\.unix=s(?:ym)?link:./is;
// These hold no spaces, unlike a link's target or a group's name.
const ONE_WORD = /^(?:type|size|sizd|modify|create|perm|unique|unix\.(?:mode|uid|gid))=/i;

const isOneWord = (fact: string) => ONE_WORD.test(fact) && !LINK_WITH_TARGET.test(fact);

function typeOfFact(type: string): ListedFile["type"] {
  if (/^[cp]?dir$/i.test(type)) return "directory";
  if (/^(?:OS\.unix=)?(?:s|sym)?link(?::|$)/i.test(type)) return "link";
  return /^file$/i.test(type) ? "file" : "other";
}

/** The index of the space before the name, or -1 if that cannot be told. */
function endOfFacts(line: string): number {
  const space = line.indexOf(" ");
  if (space < 0 || line[space - 1] === ";") return space;
  // Drafts of the RFC had no semicolon after the last fact.
  if (isOneWord(line.slice(line.lastIndexOf(";", space) + 1, space))) return space;
  const end = line.indexOf("; ");
  if (end >= 0) return end + 1;
  return space === line.lastIndexOf(" ") && !line.includes(";", space) ? space : -1;
}

/** A line of MLSD or MLST (RFC 3659, 7.2). `undefined` if it has no type, or can be read in two ways. */
export function parseFactsLine(line: string): ListedFile | undefined {
  const end = endOfFacts(line);
  const name = line.slice(end + 1);
  if (end < 0 || name === "") return undefined;
  const pairs = line.slice(0, end).split(";").filter(Boolean);
  if (!pairs.every((pair) => /^[\w.-]+=/.test(pair) && !(pair.includes(" ") && isOneWord(pair)))) return undefined;
  // Servers do not escape a target, so this "; " may be the real end of the facts.
  if (name.includes("; ") && LINK_WITH_TARGET.test(pairs.at(-1) ?? "")) return undefined;
  const split = (pair: string, at = pair.indexOf("=")) =>
    [pair.slice(0, at).toLowerCase(), pair.slice(at + 1)] as const;
  const entries = pairs.map((pair) => split(pair));
  const facts = Object.fromEntries(entries);
  const { type, size, modify = "", "unix.mode": mode = "" } = facts;
  if (!type || entries.some(([key, value]) => (key === "type" || key === "size") && value !== facts[key]))
    return undefined;
  return {
    name,
    type: typeOfFact(type),
    size: exactSize(size),
    modified: validDate(parseTimeValue(modify) ?? Number.NaN),
    mode: /^(0o)?[0-7]{1,7}$/.test(mode) ? Number.parseInt(mode.replace("o", ""), 8) & 0o7777 : undefined,
    owner: facts["unix.ownername"] ?? facts["unix.owner"] ?? facts["unix.uid"],
    group: facts["unix.groupname"] ?? facts["unix.group"] ?? facts["unix.gid"],
    target: /^OS\.unix=s(?:ym)?link:(.+)/is.exec(type)?.[1],
    facts,
  };
}
