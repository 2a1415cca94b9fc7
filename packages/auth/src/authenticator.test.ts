import { expect, test } from "vitest";
import { anonymousUser, firstOf, userTable } from "./index.js";

const ask = async (authenticator, name, password) =>
  authenticator.authenticate({ name, password, address: "127.0.0.1" });
const ada = { name: "ada", password: "secret" };

test("a table knows its users by exact name and password, and gives no password back", async () => {
  const table = userTable([ada]);
  expect(await ask(table, "ada", "secret")).toEqual({ name: "ada" });
  for (const [name, password] of [
    ["ada", "secret "],
    ["ada", ""],
    ["Ada", "secret"],
    ["constructor", ""],
  ]) {
    expect(await ask(table, name, password)).toBeUndefined();
  }
});

test("a table refuses entries that cannot be meant", () => {
  expect(() => userTable([ada, ada])).toThrow("listed twice");
  expect(() => userTable([{ name: "ada" }])).toThrow("needs a password");
  expect(() => userTable([{ ...ada, permissions: "elx" }])).toThrow('unknown permission "x"');
});

test("a source that is down hides no other's user, and turns no login into a wrong password", async () => {
  const down = { authenticate: () => Promise.reject(new Error("down")) };
  const chain = firstOf(down, anonymousUser());
  expect(await ask(chain, "FTP", "")).toMatchObject({ name: "anonymous" });
  await expect(ask(chain, "ada", "secret")).rejects.toThrow("down");
});
