import type { UserEntry } from "@hawser/auth";
import { redisState, redisUsers, type RedisSettings } from "@hawser/redis";
import type { Logger } from "@hawser/server";

// How long start-up waits for the users, before it serves those that it has without them.
const FIRST_USERS_WAIT = 1000;

/** What one host shares with the others. It starts whether or not Redis is there. */
export async function linkToRedis(
  settings: RedisSettings,
  logger: Logger,
  onUsers: (users: readonly UserEntry[]) => void,
) {
  const [state, users] = [redisState(settings, { logger }), redisUsers(settings, { logger })];
  const loaded = new Promise<void>((resolve) => {
    const timer = setTimeout(resolve, FIRST_USERS_WAIT);
    users.watch((list) => {
      onUsers(list);
      clearTimeout(timer);
      resolve();
    });
  });
  await Promise.all([state.ready, loaded]);
  return { state, users, close: () => Promise.all([state.close(), users.close()]) };
}

export type RedisLink = Awaited<ReturnType<typeof linkToRedis>>;
