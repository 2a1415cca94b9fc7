import { beforeEach, expect, test } from "vitest";
import { startRedis } from "../support/redis.js";
import { eventually } from "../support/waiting.js";
import { levels, openUsers, watched } from "./redis-clients.js";

const plain = () => ({ password: "secret" });

let redis, users;
beforeEach(async (context) => {
  redis = await startRedis(context);
  users = openUsers(redis.url);
});

test("changes from several hosts at once are all kept", async () => {
  const hosts = [users, openUsers(redis.url)];
  const grow = (present) => ({ ...plain(), quota: (present?.quota ?? 0) + 1 });
  await Promise.all(Array.from({ length: 20 }, (_, at) => hosts[at % 2].put("ada", grow)));
  expect(await users.get("ada")).toEqual({ name: "ada", password: "secret", quota: 20 });
  expect([await users.remove("ada"), await users.remove("ada"), await users.list()]).toEqual([true, false, []]);
});

test("a user that no server would accept is not stored", async () => {
  await expect(users.put("ada", () => ({}))).rejects.toThrow('User "ada" needs a password');
  expect(await users.get("ada")).toBeUndefined();
});

test("a watch follows every change, down to no users", async () => {
  const watch = watched(openUsers(redis.url));
  await watch.until([]);
  await users.put("ada", plain);
  await watch.until(["ada"]);
  await users.remove("ada");
  await watch.until([]);
  expect(watch.lists).toEqual([[], ["ada"], []]);
});

test("a watch finds a change without its message, and leaves out a damaged user", async () => {
  const watch = watched(users);
  await watch.until([]);
  await redis.command("hset", "{hawser}:v1:users", "ada", '{"password":"x"}', "bob", "hunter2");
  await redis.command("set", "{hawser}:v1:users:revision", "by hand");
  await watch.until(["ada"]);
  expect(users.log[0]).toMatchObject({ level: "error", user: "bob" });
  await expect(users.list()).rejects.toThrow(/^User "bob" in Redis is not JSON. Remove the user and add it again.$/);
  expect(await users.remove("bob")).toBe(true);
});

test("the users outlive a Redis that comes back empty", async () => {
  await users.put("ada", plain);
  const watch = watched(users);
  await watch.until(["ada"]);
  await redis.restart();
  await eventually(() => expect(levels(users)).toEqual(["warn"]));
  await users.put("bob", plain);
  await watch.until(["ada", "bob"]);
  expect(watch.lists).not.toContainEqual([]);
});

test("calls fail with the reason while Redis is frozen or down", async () => {
  const hasty = openUsers(redis.url, { timeout: 300 });
  await hasty.list();
  redis.freeze();
  await expect(hasty.list()).rejects.toThrow("Redis did not answer");
  await redis.kill();
  await expect(openUsers(redis.url).put("ada", plain)).rejects.toThrow(/Cannot reach Redis: .*ECONNREFUSED/);
});
