import { loadConfigKeys, openUsersFile, type UserStore } from "@hawser/config";
import type { StoreFlags } from "./flags.js";

async function openStore({
  config,
  file,
  redis: wantsRedis,
}: StoreFlags): Promise<UserStore & { close?(): Promise<void> }> {
  if (file !== undefined) return openUsersFile(file);
  if (config === undefined) throw new Error("Give the configuration with -c, or the users file with -f.");
  const { usersFile, users } = await loadConfigKeys(config, ["usersFile", "users"]);
  if (usersFile !== undefined && !wantsRedis) return openUsersFile(usersFile, users);
  const { redis } = await loadConfigKeys(config, ["redis"]);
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
