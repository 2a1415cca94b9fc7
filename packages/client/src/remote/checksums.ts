import type { Connection } from "../connection/connection.js";
import type { Knowledge } from "../connection/knowledge.js";
import { isRefusal } from "../errors.js";
import { MAX_TIMER } from "../options.js";

const HEX_DIGITS = { sha512: 128, sha256: 64, sha1: 40, md5: 32, crc32: 8 };
type Algorithm = keyof typeof HEX_DIGITS;

const COMMANDS = { XSHA256: "sha256", XSHA512: "sha512", XSHA1: "sha1", XMD5: "md5", XCRC: "crc32" } as const;
// The server is silent while it reads the file. This many bytes a millisecond are a slow disk's.
const SLOWEST_HASHING = 5000;

export interface Checksum {
  readonly algorithm: Algorithm;
  readonly hex: string;
}

export const checksumVerb = ({ features }: Knowledge) =>
  (["HASH", ...Object.keys(COMMANDS)] as ("HASH" | keyof typeof COMMANDS)[]).find((verb) => features.has(verb));

const isAlgorithm = (name: string): name is Algorithm => Object.hasOwn(HEX_DIGITS, name);

/** `undefined` if the server offers none, refuses this file, or gives an answer that cannot be read. */
export async function remoteChecksum(connection: Connection, path: string, size = 0): Promise<Checksum | undefined> {
  const { control, knowledge, settings } = connection;
  const verb = checksumVerb(knowledge);
  if (!verb) return undefined;
  const timeout = Math.min(MAX_TIMER, settings.timeout + size / SLOWEST_HASHING);
  const [, reply] = await Promise.all([
    connection.setType("I"),
    control
      .ask(`${verb} ${path}`, [2], { timeout })
      .catch((error) => (isRefusal(error) ? undefined : Promise.reject(error))),
  ]);
  // A reply may repeat the path, which may itself look like a checksum.
  const words = reply?.text.split("\n").at(-1)?.toLowerCase().split(/\s+/) ?? [];
  const algorithm = verb === "HASH" ? (words[0]?.replace("-", "") ?? "") : COMMANDS[verb];
  if (!isAlgorithm(algorithm)) return undefined;
  const candidates =
    verb === "HASH"
      ? words.slice(2, 3)
      : words.length === 1
        ? words
        : words.filter((word) => !path.toLowerCase().includes(word));
  const digits = HEX_DIGITS[algorithm];
  const hex = candidates
    .map((word) => (algorithm === "crc32" && candidates.length === 1 ? word.padStart(digits, "0") : word))
    .find((word) => word.length === digits && /^[\da-f]+$/.test(word));
  return hex === undefined ? undefined : { algorithm, hex };
}

export interface Hasher {
  update(bytes: Uint8Array): void;
  hex(): string;
}

export function hasher(algorithm: Algorithm): Hasher {
  if (algorithm === "crc32") {
    const { crc32 } = process.getBuiltinModule("node:zlib");
    let sum = 0;
    return { update: (bytes) => void (sum = crc32(bytes, sum)), hex: () => sum.toString(16).padStart(8, "0") };
  }
  const hash = process.getBuiltinModule("node:crypto").createHash(algorithm);
  return { update: (bytes) => void hash.update(bytes), hex: () => hash.digest("hex") };
}
