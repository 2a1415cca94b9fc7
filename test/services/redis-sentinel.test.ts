import { expect, test } from "vitest";
import { openPipeline, startReceiver, upload } from "../events/pipeline.js";
import { freePlaces, openHost, openUsers, twoStates, watched } from "../state/redis-clients.js";
import { startRedis } from "../support/redis.js";
import { eventually } from "../support/waiting.js";

test("hosts follow SENTINEL FAILOVER while the old master still takes writes", { timeout: 60_000 }, async (context) => {
  const master = await startRedis(context, { config: ["repl-diskless-sync-delay 0"] });
  const replica = await startRedis(context, { config: [`replicaof 127.0.0.1 ${master.port}`] });
  await eventually(async () => expect(await replica.command("role")).toContain("connected"));
  const config = [`sentinel monitor main 127.0.0.1 ${master.port} 1`];
  const sentinel = await startRedis(context, { sentinel: true, password: "watch", config });
  const settings = { sentinel: { name: "main", nodes: [`127.0.0.1:${sentinel.port}`], password: "watch" } };
  const [[first, second], users, receiver] = [await twoStates(settings), openUsers(settings), await startReceiver()];
  const [a] = await Promise.all(["a", "b"].map((name) => openHost(settings, name)));
  const events = await openPipeline({ webhook: receiver.webhook }, { redis: settings });
  const [claim, watch] = [{ key: "all", limit: 3 }, watched(users)];
  const [, place] = [await first.acquire([claim]), await first.acquire([claim])];
  await events.record(upload("/before"));
  await events.reaches(0);

  await eventually(async () => expect(await sentinel.command("sentinel", "failover", "main")).toBe("OK"), 20_000);
  await eventually(async () => expect(await replica.command("role")).toMatch(/^master/));
  // The new master does not hear of this one.
  place.release();
  // Sentinel demotes the old master, and so drops its clients, only after eight seconds or more.
  await eventually(async () => {
    expect(await replica.command("hget", "{hawser}:v1:held", "place:all")).toBe("1");
    expect(await master.command("client", "list")).not.toMatch(/cmd=eval/);
  });
  expect(await master.command("role")).toMatch(/^master/);

  await eventually(() => users.put("ada", () => ({ password: "secret" })));
  expect(await replica.command("hkeys", "{hawser}:v1:users")).toBe("ada");
  await watch.until(["ada"]);
  await eventually(async () => expect([await freePlaces(second, claim), (await a.ask(1)).length]).toEqual([2, 1]));
  await events.record(upload("/after"));
  await eventually(() => expect(receiver.paths()).toContain("/after"));
});
