import { createHash, timingSafeEqual } from "node:crypto";
import { Lane } from "@hawser/pool";
import { BOUNDS } from "@hawser/protocol";
import { parseStoredPassword, type StoredPassword } from "./formats.js";
import { composed, spellingsOf } from "./spellings.js";
import type { PasswordTask } from "./thread.js";

const lane = new Lane<PasswordTask, string | boolean>({
  module: new URL("../../dist/passwords/thread.js", import.meta.url),
  threads: 2,
  maxQueue: 500,
});

const digest = (algorithm: string, data: string | Buffer) => createHash(algorithm).update(data).digest();

/** Rejects if too many checks are waiting already, or if nothing can match. */
export function matches(password: string, stored: StoredPassword): boolean | Promise<boolean> {
  if (stored.kind === "locked") return Promise.reject(new RangeError(stored.reason));
  // Digests have one length, so comparing them gives away neither the password's length nor its start.
  if (stored.kind === "plain")
    return timingSafeEqual(digest("sha256", composed(password)), digest("sha256", composed(stored.text)));
  if (stored.kind === "digest") {
    const { algorithm, bytes, twice } = stored;
    return spellingsOf(password).some((spelling) =>
      timingSafeEqual(digest(algorithm, twice ? digest(algorithm, spelling) : spelling), bytes),
    );
  }
  const spellings = spellingsOf(password)
    .filter(({ length }) => length <= BOUNDS.passwordLength)
    .map((bytes) => new Uint8Array(bytes));
  return spellings.length > 0 && lane.run({ spellings, against: stored }).then((result) => result === true);
}

export async function verifyPassword(password: string, stored: string): Promise<boolean> {
  return matches(password, parseStoredPassword(stored));
}

/** An argon2id hash, to store in place of the password. */
export async function hashPassword(password: string): Promise<string> {
  const bytes = new TextEncoder().encode(composed(password));
  if (bytes.length > BOUNDS.passwordLength)
    throw new RangeError(`A password may have at most ${BOUNDS.passwordLength} bytes.`);
  return String(await lane.run({ hash: bytes }));
}

/** Throws a RangeError for a hash that is damaged or cannot be verified here. Returns why, if nobody can log in with it. */
export function checkStoredPassword(stored: string): string | undefined {
  const parsed = parseStoredPassword(stored);
  return parsed.kind === "locked" ? parsed.reason : undefined;
}
