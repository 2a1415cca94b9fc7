import { BOUNDS } from "@hawser/protocol";
import { ReplyError } from "../replies.js";

const STAR = Symbol("*");
const TOKEN = /\[([!^]?)(\][^\]]*|[^\]]+)\]|[^]/gu;

type Token = typeof STAR | ((character: string) => boolean);

export const isPattern = (name: string) => /[*?]|^[^[]*\[.+\]/s.test(name);

function characterClass(members: string, negated: boolean): Token {
  const ranges = [...members.matchAll(/([^])(?:-([^]))?/gu)].map(([, low = "", high = low]) => ({ low, high }));
  return (character) => ranges.some(({ low, high }) => character >= low && character <= high) !== negated;
}

function toToken([text, negation, members]: RegExpMatchArray): Token {
  if (members !== undefined) return characterClass(members, negation !== "");
  if (text === "*") return STAR;
  return text === "?" ? () => true : (character) => character === text;
}

/** Matches names against `*`, `?` and `[a-z]`. Only the latest star is retried, so a name costs at most its length times the pattern's. */
export function compilePattern(pattern: string): (name: string) => boolean {
  if (pattern.length > BOUNDS.patternLength)
    throw new ReplyError(550, `Pattern longer than ${BOUNDS.patternLength} characters.`);
  const tokens = [...pattern.matchAll(TOKEN)].map(toToken);
  return (name) => {
    const characters = Array.from(name);
    let [token, at, retryToken, retryAt] = [0, 0, -1, 0];
    for (let character = characters[0]; character !== undefined; character = characters[at]) {
      const expected = tokens[token];
      if (expected === STAR) {
        retryToken = ++token;
        retryAt = at;
      } else if (expected?.(character)) {
        token++;
        at++;
      } else if (retryToken >= 0) {
        token = retryToken;
        at = ++retryAt;
      } else {
        return false;
      }
    }
    return tokens.slice(token).every((rest) => rest === STAR);
  };
}
