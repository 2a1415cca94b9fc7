import { createHash, timingSafeEqual } from "node:crypto";
import { Lane } from "@hawser/pool";
import { BOUNDS, encodeUtf8 } from "@hawser/protocol";
import { parseStoredPassword, type StoredPassword } from "./formats.js";
import type { PasswordTask } from "./thread.js";

const lane = new Lane<PasswordTask, string | boolean>({
  module: new URL("../../dist/passwords/thread.js", import.meta.url),
  threads: 2,
  maxQueue: 500,
});

const digest = (algorithm: string, text: string) => createHash(algorithm).update(encodeUtf8(text)).digest();

/** Rejects if too many checks are waiting already. */
export function matches(password: string, stored: StoredPassword): boolean | Promise<boolean> {
  // Digests have one length, so comparing them gives away neither the password's length nor its start.
  if (stored.kind === "plain") return timingSafeEqual(digest("sha256", password), digest("sha256", stored.text));
  if (stored.kind === "digest") return timingSafeEqual(digest(stored.algorithm, password), stored.bytes);
  const bytes = new Uint8Array(encodeUtf8(password));
  return (
    bytes.length <= BOUNDS.passwordLength &&
    lane.run({ password: bytes, against: stored }).then((result) => result === true)
  );
}

export async function verifyPassword(password: string, stored: string): Promise<boolean> {
  return matches(password, parseStoredPassword(stored));
}

/** An argon2id hash, to store in place of the password. */
export async function hashPassword(password: string): Promise<string> {
  const bytes = new Uint8Array(encodeUtf8(password));
  if (bytes.length > BOUNDS.passwordLength)
    throw new RangeError(`A password may have at most ${BOUNDS.passwordLength} bytes.`);
  return String(await lane.run({ password: bytes }));
}

/** Throws a RangeError for a hash that is damaged or cannot be verified here. */
export function checkStoredPassword(stored: string): void {
  parseStoredPassword(stored);
}
