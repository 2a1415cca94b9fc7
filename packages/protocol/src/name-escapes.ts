// A stored name may hold what a connection cannot carry: a line break, or a character that its encoding lacks.
// Such a character is shown as #Uxxxx (#Lxxxxxx above U+FFFF), and the name is found again in that form.
import type { TextCodec } from "./text-codec.js";

const CONTROL = /[\x01-\x08\x0a-\x1f\x7f-\x9f]/;
const SUSPECT = /[^\t -"$-~]/gu;
const HAS_SUSPECT = new RegExp(SUSPECT.source);
const ESCAPE = /#(?:U([0-9A-F]{4})|L(10[0-9A-F]{4}|0[1-9A-F][0-9A-F]{4}))/g;
const ESCAPE_AT_START = new RegExp(`^${ESCAPE.source}`);

const cannotTravel = (character: string, codec: TextCodec) => CONTROL.test(character) || !codec.carries(character);

/** What an escape stands for, or `undefined` if `escapeName` would never have written it. */
function meaningOf(digits: string, codec: TextCodec): string | undefined {
  const point = Number.parseInt(digits, 16);
  if (point === 0 || (point >= 0xd800 && point <= 0xdfff)) return undefined;
  const character = String.fromCodePoint(point);
  return character === "#" || cannotTravel(character, codec) ? character : undefined;
}

function looksLikeEscape(text: string, codec: TextCodec): boolean {
  const match = ESCAPE_AT_START.exec(text);
  return match !== null && meaningOf(match[0].slice(2), codec) !== undefined;
}

export function escapeName(name: string, codec: TextCodec): string {
  if (!HAS_SUSPECT.test(name)) return name;
  return name.replace(SUSPECT, (character, at: number) => {
    const escaped = character === "#" ? looksLikeEscape(name.slice(at, at + 8), codec) : cannotTravel(character, codec);
    if (!escaped) return character;
    const digits = (character.codePointAt(0) ?? 0).toString(16).toUpperCase();
    return digits.length > 4 ? `#L${digits.padStart(6, "0")}` : `#U${digits.padStart(4, "0")}`;
  });
}

export function unescapeName(shown: string, codec: TextCodec): string {
  return shown.includes("#") ? shown.replace(ESCAPE, (escape) => meaningOf(escape.slice(2), codec) ?? escape) : shown;
}
