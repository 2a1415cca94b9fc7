const LETTERS = "elradfmwMT";
const WORDS = new Map([
  ["read", "elr"],
  ["upload", "emw"],
  ["write", LETTERS],
  ["all", LETTERS],
  ["none", ""],
]);
const MEANINGS: Readonly<Record<string, string>> = {
  e: "enter",
  l: "list",
  r: "download",
  a: "append",
  d: "delete",
  f: "rename",
  m: "make directories",
  w: "store",
  M: "chmod",
  T: "set times",
};
const CHOICES = `one of ${[...WORDS.keys()].join(", ")}`;

// As letters, "reader" and slips such as "raed" would let the user delete.
const MEANT_TO_READ = /read|^r(ae|ee|ea+)d|^reda$/;
// People who write letters begin with e, or keep the manual's order. Words such as "dl", "adm" and "free" do neither.
const WRITTEN_AS_LETTERS = /^(.|e.*|lr?a?d?f?m?w?M?T?|mw)$/;

export interface PermissionReading {
  /** What the text grants. */
  readonly letters: string;
  /** Why the text is no valid setting. */
  readonly mistake?: string;
  /** Why a valid text may grant more than its writer thinks. */
  readonly warning?: string;
}

/** Reads a `permissions` setting: `read`, `upload`, `write`, `all` or `none` in any case, or else letters. */
export function readPermissions(text: string): PermissionReading {
  const meant = WORDS.get(text.toLowerCase());
  if (meant !== undefined) return { letters: meant };
  const shown = JSON.stringify(text.slice(0, 60));
  const used = [...new Set(text)];
  const stranger = used.find((letter) => !LETTERS.includes(letter));
  if (stranger || MEANT_TO_READ.test(text)) {
    // An application's own authenticator may add letters of its own, as in "elrx". The d of "download" is no letter.
    const letters = /^e\W*l/.test(text) ? text : "";
    const what = stranger ? `${JSON.stringify(stranger)} in ${shown}` : shown;
    return { letters, mistake: `the unknown permission ${what}: use ${CHOICES}, or letters of ${LETTERS}` };
  }
  const isPlain = used.length === text.length && WRITTEN_AS_LETTERS.test(text);
  if (isPlain || !/[^elr]/.test(text)) return { letters: text };
  const granted = used.map((letter) => MEANINGS[letter]).join(", ");
  return {
    letters: text,
    warning: `${shown} is read as letters, which allow: ${granted}. For a word, use ${CHOICES}.`,
  };
}
