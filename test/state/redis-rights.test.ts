import { expect, test } from "vitest";
import { startRedis } from "../support/redis.js";
import { eventually } from "../support/waiting.js";
import { openHost, openState, openUsers, watched } from "./redis-clients.js";

test("without channel rights a change succeeds and arrives, and the remedy in the warning works", async (context) => {
  const redis = await startRedis(context, { config: ["user ftp on >secret ~* resetchannels +@all"] });
  const settings = { url: redis.url, username: "ftp", password: "secret" };
  const [watcher, a] = [openUsers(settings), await openHost(settings, "a"), await openHost(settings, "b")];
  const { until } = watched(watcher);
  await until([]);
  await openUsers(settings).put("ada", () => ({ password: "secret" }));
  await until(["ada"]);
  const remedy = ["&{hawser}:v1:*", "+@pubsub"];
  for (const { log } of [watcher, a])
    expect(log).toMatchObject([{ level: "warn", message: expect.stringContaining(remedy.join(" and ")) }]);
  await redis.command("acl", "setuser", "ftp", ...remedy);
  await eventually(async () => expect(await a.ask(1)).toHaveLength(1));
});

test("a database that does not exist is named, and nothing is written to another", async (context) => {
  const redis = await startRedis(context);
  const [url, cause] = [`${redis.url}/99`, /Redis refused database 99 \(ERR DB index is out of range\)/];
  await expect(openUsers(url).put("ada", () => ({ password: "secret" }))).rejects.toThrow(cause);
  expect((await openState(url)).log).toMatchObject([{ level: "warn", reason: expect.stringMatching(cause) }]);
  await openHost(url, "a");
  expect(await redis.command("info", "keyspace")).toBe("# Keyspace");
});
