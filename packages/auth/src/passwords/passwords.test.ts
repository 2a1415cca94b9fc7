import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { userTable } from "../user-table.js";
// Made by libxcrypt, OpenSSL and Python's hashlib.
import hashes from "./hashes.sample.json" with { type: "json" };
import { checkStoredPassword, hashPassword, verifyPassword } from "./passwords.js";

const PASSWORD = "pä55 word";

test.each(hashes)("%s takes its password and no other", async (hash) => {
  const attempts = [PASSWORD, "Pä55 word", hash, "", `${PASSWORD}\0x`];
  expect(await Promise.all(attempts.map((attempt) => verifyPassword(attempt, hash)))).toEqual([
    true,
    false,
    false,
    false,
    false,
  ]);
});

test("without libcrypt the older hashes still verify, and yescrypt is refused", () => {
  const script = `const { verifyPassword } = await import(process.argv[1]);
    for (const hash of process.argv.slice(3)) console.log(await verifyPassword(process.argv[2], hash).catch((error) => error.name));`;
  const args = [
    "--input-type=module",
    "-e",
    script,
    new URL("../../dist/index.js", import.meta.url).href,
    PASSWORD,
    ...hashes.slice(0, 4),
  ];
  const output = execFileSync(process.execPath, args, { env: { HAWSER_NATIVE: "0" }, encoding: "utf8" });
  expect(output).toBe("true\ntrue\ntrue\nRangeError\n");
});

test("a new hash is argon2id", async () => {
  const hash = await hashPassword(PASSWORD);
  expect(hash).toMatch(/^\$argon2id\$/);
  expect([await verifyPassword(PASSWORD, hash), await verifyPassword("x", hash)]).toEqual([true, false]);
});

test.each([hashes[2].slice(0, -1), `!${hashes[2]}`, "*", "$pbkdf2$1$x", "{SSHA}abcd", "md5:00", "0".repeat(32)])(
  "%s is not taken for plain text unless it is marked",
  async (stored) => {
    expect(() => checkStoredPassword(stored)).toThrow("plain:");
    expect(await verifyPassword(stored, `plain:${stored}`)).toBe(true);
  },
);

test("an unknown user waits for the same lane, whose bound makes a flood an outage", async () => {
  const table = userTable([{ name: "ada", password: hashes[0] }]);
  const results = await Promise.allSettled(
    Array.from({ length: 600 }, async () => table.authenticate({ name: "nobody", password: PASSWORD })),
  );
  expect(results.filter(({ value }) => value)).toEqual([]);
  expect(results.filter(({ reason }) => reason?.name === "LaneFullError")).toHaveLength(98);
});
