import { createHash } from "node:crypto";
import { decodeUtf8 } from "@hawser/protocol";
import { hashSync } from "@node-rs/argon2";
import { expect, test } from "vitest";
import hashes from "./hashes.sample.json" with { type: "json" };
import { hashPassword, verifyPassword } from "./passwords.js";

const digest = (algorithm, encoding = "hex", data = "secret") => createHash(algorithm).update(data).digest(encoding);
// MySQL's PASSWORD('password').
const MYSQL = "*2470C0C06DEE42FD1618BB99005ADCA2EC9D1E19";

test.each([MYSQL, MYSQL.toLowerCase()])("%s is verified as MySQL's hash", async (hash) => {
  expect([await verifyPassword("password", hash), await verifyPassword(hash, hash)]).toEqual([true, false]);
});

test.each([
  "5d2e19393cc5ef67",
  "abPOElTzR8gw6",
  "_J9..rasmBYk8r9AiWNc",
  `$P$B${"x".repeat(30)}`,
  `U$S$D${"x".repeat(51)}`,
  `ada:${hashes[7]}`,
  `{SSHA256.HEX}${digest("sha256")}`,
  `pbkdf2_sha256$600000$salt$${digest("sha256", "base64")}`,
  `sha1$salt$${digest("sha1")}`,
  `md5$$${digest("md5")}`,
  `bcrypt_sha256$${hashes[4]}`,
  `scrypt:32768:8:1$salt$${digest("sha512")}`,
  `SCRAM-SHA-256$4096:c2FsdA==$${digest("sha256", "base64")}`,
  `sha384:${digest("sha384")}`,
  `md5${digest("md5")}`,
  `0x0200${digest("sha512")}`,
  `${digest("md5")}:salt`,
  `AQAAAAIAAYag${digest("sha512", "base64")}`,
  ...["md5", "sha1", "sha224", "sha256", "sha384", "sha512"].map((name) => digest(name)),
  ...["abPOElTzR8gw6", MYSQL, digest("md5"), hashes[12], hashes[8], "x".repeat(40), "!"].map((hash) => `!${hash}`),
  "*LK*",
  "*0",
  ...["\\x", "sha256=", "ab:"].map((start) => start + digest("sha256")),
  `${digest("sha256")}  -`,
  `6$salt$${"x".repeat(86)}`,
  `*LK*${hashes[0]}`,
  MYSQL.slice(0, -1),
])("%s is a password only if it is marked", async (stored) => {
  await expect(verifyPassword(stored, stored)).rejects.toThrow("plain:");
  expect(await verifyPassword(stored, `plain:${stored}`)).toBe(true);
});

test.each([
  "Supersecret12",
  "MyPassword123",
  "!important",
  "*star*",
  "pa$$word",
  "a:b",
  "shadow.of.the.colossus",
  "cafe1234",
  digest("sha256", "base64"),
])("%s is plain text", async (password) => expect(await verifyPassword(password, password)).toBe(true));

const COMPOSED = "p\u00e455 word";
const DECOMPOSED = COMPOSED.normalize("NFD");
const latin1 = (text) => decodeUtf8(Buffer.from(text, "latin1"));

test.each([
  ...hashes,
  COMPOSED,
  DECOMPOSED,
  hashSync(COMPOSED),
  hashSync(DECOMPOSED),
  `sha1:${digest("sha1", "hex", DECOMPOSED)}`,
  await hashPassword(latin1(COMPOSED)),
])("stored form %# takes each spelling of its password", async (stored) => {
  const attempts = [COMPOSED, DECOMPOSED, latin1(COMPOSED), latin1("p\u00f655 word")];
  expect(await Promise.all(attempts.map((attempt) => verifyPassword(attempt, stored)))).toEqual([
    true,
    true,
    true,
    false,
  ]);
});

test("a hash of bytes that are in no normal form takes those bytes", async () => {
  const mixed = COMPOSED + DECOMPOSED;
  expect(await verifyPassword(mixed, hashSync(mixed))).toBe(true);
  expect(await verifyPassword(latin1(COMPOSED), `md5:${digest("md5", "hex", Buffer.from(COMPOSED, "latin1"))}`)).toBe(
    true,
  );
});
