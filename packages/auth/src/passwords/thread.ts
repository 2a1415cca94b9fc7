// Runs on the pool.
import { timingSafeEqual } from "node:crypto";
import { createRequire } from "node:module";
import { systemCrypt } from "@hawser/native";
import { yieldToOtherThreads } from "@hawser/pool";
import type { SlowKind } from "./formats.js";

yieldToOtherThreads();

export interface PasswordTask {
  readonly password: Uint8Array;
  /** Without it, the task is to make a hash. */
  readonly against?: { readonly kind: SlowKind; readonly hash: string };
}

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

export default async function run(task: PasswordTask): Promise<string | boolean> {
  const password = Buffer.from(task.password);
  // The library's defaults are argon2id with 19 MiB and two passes, as OWASP recommends.
  if (!task.against) return (await import("@node-rs/argon2")).hashSync(password);
  const { kind, hash } = task.against;
  if (kind === "argon2") return (await import("@node-rs/argon2")).verifySync(hash, password);
  // C would stop reading at the NUL, and accept whatever follows.
  if (password.includes(0)) return false;
  if (kind === "bcrypt") return (await import("@node-rs/bcrypt")).verifySync(password, hash);
  return same(await crypt(kind, password, hash), hash);
}
