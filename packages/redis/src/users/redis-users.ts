import { userTable, type UserEntry } from "@hawser/auth";
import type { Logger } from "@hawser/server";
import { keyPrefix } from "../connection.js";
import { Link } from "../link.js";
import type { RedisSettings } from "../settings.js";
import { parseUser, userRecords } from "./records.js";
import { watchUsers, type UsersListener } from "./watch.js";

// Of changes that collide, one always wins, so this is reached only under a steady stream of them.
const MOST_ATTEMPTS = 200;

export interface RedisUsersOptions {
  readonly logger?: Logger;
  /** Milliseconds of silence after which a call fails. The default is 2 seconds. */
  readonly timeout?: number;
}

export interface RedisUsers extends AsyncDisposable {
  /** Sorted by name. */
  list(): Promise<readonly UserEntry[]>;
  get(name: string): Promise<UserEntry | undefined>;
  /** Stores what `change` makes of the present entry. It runs again if another host was faster. */
  put(name: string, change: (present: UserEntry | undefined) => Omit<UserEntry, "name">): Promise<void>;
  /** Resolves to whether there was such a user. */
  remove(name: string): Promise<boolean>;
  /** Gives the whole list as soon as Redis is reached, and after each change. Returns a function that stops it. */
  watch(listener: UsersListener): () => void;
  close(): Promise<void>;
}

/** Users that all hosts share. */
export function redisUsers(settings: RedisSettings, { logger, timeout }: RedisUsersOptions = {}): RedisUsers {
  const link = new Link(settings, timeout);
  const store = userRecords(link, keyPrefix(settings));
  const watches: (() => void)[] = [];
  let closed = false;

  async function read(name: string) {
    const json = await store.get(name);
    return { json, entry: json === null ? undefined : parseUser([name, json]) };
  }

  async function close(): Promise<void> {
    closed = true;
    for (const stop of watches.splice(0)) stop();
    link.close();
  }

  return {
    list: async () => (await store.read()).records?.map(parseUser) ?? [],
    get: async (name) => (await read(name)).entry,
    async put(name, change) {
      for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
        const { json, entry } = await read(name);
        const changed = { ...change(entry), name };
        // Throws for a user that no server would accept.
        userTable([changed]);
        if (await store.swap(name, json, JSON.stringify({ ...changed, name: undefined }))) return;
      }
      throw new Error(`User "${name}" keeps being changed by others. Try again.`);
    },
    remove: store.remove,
    watch(listener) {
      if (closed) throw new Error("The users in Redis cannot be watched after close().");
      const stop = watchUsers(store, new Link(settings, timeout), listener, logger);
      watches.push(stop);
      return stop;
    },
    close,
    [Symbol.asyncDispose]: close,
  };
}
