import { dirname, resolve } from "node:path";
import * as z from "zod";
import { openConfig } from "../config/load-config.js";
import { redisKeys } from "../config/schema/redis.js";
import { list } from "../config/schema/shapes.js";
import { userName } from "../config/schema/users.js";
import { hostPath } from "../config/schema/values.js";
import type { StoreFlags } from "./commands.js";
import { fileStore } from "./file-store.js";
import type { UserStore } from "./user-store.js";

async function openStore({
  config,
  file,
  redis: wantsRedis,
}: StoreFlags): Promise<UserStore & { close?(): Promise<void> }> {
  if (file !== undefined) return fileStore(resolve(file));
  if (config === undefined) throw new Error("Give the configuration with -c, or the users file with -f.");
  // Only these keys are read, so that editing users needs neither the TLS key nor the server's secrets.
  const [source, folder] = [await openConfig(config), dirname(resolve(config))];
  const keys = z.object({ usersFile: hostPath(folder), users: list(z.object({ name: userName })) });
  const { usersFile, users = [] } = source.read(keys.partial());
  if (usersFile !== undefined && !wantsRedis)
    return fileStore(
      usersFile,
      users.map(({ name }) => name),
    );
  const { redis } = source.read(z.object(redisKeys(folder)).partial());
  if (redis) return (await import("@hawser/redis")).redisUsers(redis);
  throw new Error(
    wantsRedis ? `${config} has no redis key.` : `${config} names no users file. Add "usersFile: users.yaml".`,
  );
}

/** Runs `work` on the users file, or on Redis where the configuration has that and no users file. */
export async function withStore(flags: StoreFlags, work: (store: UserStore) => Promise<void>): Promise<void> {
  const store = await openStore(flags);
  try {
    await work(store);
  } finally {
    await store.close?.();
  }
}
