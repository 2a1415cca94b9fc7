import { ReplyError } from "../replies.js";
import { firstWord, type Located } from "../command.js";

export function valueThenPath(text: string): Located {
  const [argument, spelling] = firstWord(text);
  if (spelling === "") throw new ReplyError(501, "Syntax error: a value and a path are needed.");
  return { spelling, argument };
}
