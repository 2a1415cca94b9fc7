export interface Reply {
  readonly code: number;
  /** Lines are separated by `\n`. */
  readonly text: string;
}

const NOT_PLAIN = /[^ -~]/;
const CONTROL_CHARACTERS = /[\x00-\x08\x0b-\x1f\x7f-\x9f]/g;

/** The wire form of a reply. No text can end it early or begin another. */
export function formatReply({ code, text }: Reply): string {
  if (!NOT_PLAIN.test(text)) return `${code} ${text}\r\n`;
  const safe = text.replaceAll("\r\n", "\n").replace(CONTROL_CHARACTERS, "?");
  if (!safe.includes("\n")) return `${code} ${safe}\r\n`;
  const [first, ...middle] = safe.split("\n");
  const last = middle.pop();
  // RFC 959, 4.2: an inner line that begins with a number is padded.
  const body = middle.map((line) => (/^\d/.test(line) ? ` ${line}\r\n` : `${line}\r\n`)).join("");
  return `${code}-${first}\r\n${body}${code} ${last}\r\n`;
}

/** A path as a 257 reply carries it (RFC 959, appendix II). */
export function quotePath(path: string): string {
  return `"${path.replaceAll('"', '""')}"`;
}
