import { systemCrypt } from "@hawser/native";
import { describeHashShape, isRefusedShape } from "./hash-shapes.js";

export type StoredPassword =
  | { readonly kind: "plain"; readonly text: string }
  | { readonly kind: "digest"; readonly algorithm: string; readonly bytes: Buffer; readonly twice?: boolean }
  | { readonly kind: "locked"; readonly reason: string }
  | { readonly kind: SlowKind; readonly hash: string };

export type SlowKind = keyof typeof SLOW_FORMATS;

const SLOW_FORMATS = {
  argon2: /^\$argon2(id|i|d)\$(v=\d+\$)?m=\d+,t=\d+,p=\d+\$[\w+/]{11,}\$[\w+/]{16,}$/,
  bcrypt: /^\$2[aby]\$(0[4-9]|[12]\d|3[01])\$[\w./]{53}$/,
  md5crypt: /^\$(1|apr1)\$[^$]{0,8}\$[\w./]{22}$/,
  shacrypt: /^\$(5\$(rounds=\d+\$)?[^$]{0,16}\$[\w./]{43}|6\$(rounds=\d+\$)?[^$]{0,16}\$[\w./]{86})$/,
  system: /^(\$g?y\$[\w./]+\$[\w./]*\$[\w./]{43}|\$7\$[\w./]+\$[\w./]{43}|crypt:[\w./]{13})$/,
};
const DIGEST_BYTES: Readonly<Record<string, number>> = { md5: 16, sha1: 20, sha256: 32, sha512: 64 };
const MARKED_DIGEST = /^(?:(md5|sha1|sha256|sha512):(.*)|\{(md5|sha|sha1|sha256|sha512)\}(.*))$/is;
// MySQL's PASSWORD(): SHA-1 of the SHA-1.
const MYSQL = /^\*[\da-f]{40}$/i;
const IF_PLAIN = "If it is the password itself, put plain: before it.";

function parseDigest(name: string, encoded: string): StoredPassword {
  const algorithm = name.toLowerCase().replace(/^sha$/, "sha1");
  const bytes = Buffer.from(encoded, /^[\da-f]+$/i.test(encoded) ? "hex" : "base64");
  if (bytes.length !== DIGEST_BYTES[algorithm])
    throw new RangeError(`The ${algorithm} digest has the wrong length. ${IF_PLAIN}`);
  return { kind: "digest", algorithm, bytes };
}

/** What might be a hash is never taken for plain text, or whoever saw it could log in with it. */
export function parseStoredPassword(stored: string): StoredPassword {
  if (stored.startsWith("plain:")) return { kind: "plain", text: stored.slice("plain:".length) };
  const text = stored.trim();
  const kind = (Object.keys(SLOW_FORMATS) as SlowKind[]).find((name) => SLOW_FORMATS[name].test(text));
  if (kind === "system" && !systemCrypt()) {
    throw new RangeError("This kind of hash needs the system's libcrypt, which is not available here.");
  }
  if (kind) return { kind, hash: text.replace(/^crypt:/, "") };
  const marked = MARKED_DIGEST.exec(text);
  if (marked) return parseDigest(marked[1] ?? marked[3] ?? "", marked[2] ?? marked[4] ?? "");
  if (MYSQL.test(text))
    return { kind: "digest", algorithm: "sha1", bytes: Buffer.from(text.slice(1), "hex"), twice: true };
  const shape = describeHashShape(text);
  if (!shape) return { kind: "plain", text: stored };
  const reason = `The password looks like ${shape}. ${IF_PLAIN}`;
  if (isRefusedShape(text)) throw new RangeError(reason);
  return { kind: "locked", reason };
}
