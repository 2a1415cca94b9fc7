// Runs on the pool.
import { isUtf8 } from "node:buffer";
import { timingSafeEqual } from "node:crypto";
import { createRequire } from "node:module";
import { systemCrypt } from "@hawser/native";
import { yieldToOtherThreads } from "@hawser/pool";
import type { SlowKind } from "./formats.js";

yieldToOtherThreads();

interface SlowHash {
  readonly kind: SlowKind;
  readonly hash: string;
}

/** To hash a password, or to check the spellings of one. */
export type PasswordTask =
  | { readonly hash: Uint8Array }
  | { readonly spellings: readonly Uint8Array[]; readonly against: SlowHash };

const same = (made: string, stored: string) =>
  Buffer.byteLength(made) === Buffer.byteLength(stored) && timingSafeEqual(Buffer.from(made), Buffer.from(stored));

async function crypt(kind: SlowKind, password: Buffer, hash: string): Promise<string> {
  const made = systemCrypt()?.(password, hash);
  if (made !== undefined) return made;
  if (kind === "shacrypt")
    return (await import("unixcrypt")).encrypt(password.toString(), hash.slice(0, hash.lastIndexOf("$")));
  if (kind === "system") throw new Error("The system's libcrypt does not know this kind of hash.");
  const md5crypt = createRequire(import.meta.url)("apache-md5") as (password: string, salt: string) => string;
  return md5crypt(password.toString("latin1"), hash);
}

async function verify(password: Buffer, { kind, hash }: SlowHash): Promise<boolean> {
  // The library throws at bytes that are not UTF-8. Their reading as Latin-1 is among the other spellings.
  if (kind === "argon2") return isUtf8(password) && (await import("@node-rs/argon2")).verifySync(hash, password);
  // C would stop reading at the NUL, and accept whatever follows.
  if (password.includes(0)) return false;
  if (kind === "bcrypt") return (await import("@node-rs/bcrypt")).verifySync(password, hash);
  return same(await crypt(kind, password, hash), hash);
}

export default async function run(task: PasswordTask): Promise<string | boolean> {
  // The library's defaults are argon2id with 19 MiB and two passes, as OWASP recommends.
  if ("hash" in task) return (await import("@node-rs/argon2")).hashSync(Buffer.from(task.hash));
  for (const spelling of task.spellings) if (await verify(Buffer.from(spelling), task.against)) return true;
  return false;
}
