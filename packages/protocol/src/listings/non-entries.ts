import { MEMBERS_HEADER } from "./mvs.js";

const TOTAL =
  "total|totale|totalt|totaal|insgesamt|gesamt|razem|celkem|celkom|összesen|yhteensä|toplam|ukupno|skupaj|i alt|" +
  "итого|всего|загалом|разом|общо|σύνολο|合計|总用量|总计|總計|총|합계";

// Error messages are not here: "ls: x: Permission denied" means that the listing is incomplete.
const PATTERNS = [
  /^\s*$/,
  new RegExp(String.raw`^ *(?:${TOTAL})(?: ?:)? *\d[\d.,]*(?: ?[KMGTP]i?)?B? *$`, "i"),
  // VMS
  /^Directory [\w$:]*[[<]\S*[\]>] *$/,
  /^(?:Grand total|Total)(?: of)? \d+ (?:director(?:y|ies), \d+ )?files?(?:, [\d/.KMGTB]+(?: blocks?)?)?\.? *$/i,
  /^%DIRECT-W-NOFILES,/,
  // MVS
  /^ *Volume +Unit +(?:Referred|Date) .*Dsname *$/i,
  MEMBERS_HEADER,
  // DOS
  /^ *Volume (?:in drive [A-Z] (?:is|has no label)|Serial Number is )/,
  /^ *Directory of (?:[A-Z]:)?\\/i,
  /^ *\d+ (?:File|Dir)\(s\) +\d[\d,.]* bytes(?: free)? *$/i,
  /^ *Total Files Listed: *$/,
];
const MAX_LENGTH = 500;

/** Whether a line is known to be a heading, a sum or blank. */
export const isNonEntry = (line: string) => line.length <= MAX_LENGTH && PATTERNS.some((pattern) => pattern.test(line));
