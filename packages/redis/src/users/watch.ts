import type { UserEntry } from "@hawser/auth";
import type { Logger } from "@hawser/server";
import { warnOfChannelRights } from "../channel-rights.js";
import type { Link } from "../link.js";
import { periodic } from "../periodic.js";
import { parseUser, type UserRecord, type UserRecords } from "./records.js";

// Messages can be missed, so the revision is also looked at this often.
const POLL_INTERVAL = 1000;

export type UsersListener = (users: readonly UserEntry[]) => void;

/** Takes over `subscriber`. Returns the function that ends the watch. */
export function watchUsers(store: UserRecords, subscriber: Link, listener: UsersListener, logger?: Logger) {
  let last: { revision: string; records: readonly UserRecord[] } | undefined;
  let stopped = false;
  const onRefusal = warnOfChannelRights(logger, store.prefix, "changes to users take up to a second to arrive");

  function usable(record: UserRecord): UserEntry[] {
    try {
      return [parseUser(record)];
    } catch (error) {
      logger?.error({ user: record[0], reason: (error as Error).message }, "A user in Redis is left out");
      return [];
    }
  }

  async function fetchNews(): Promise<readonly UserRecord[] | undefined> {
    const { revision, records } = await store.read(last?.revision);
    if (!records || JSON.stringify(last) === JSON.stringify({ revision, records })) return undefined;
    // Without the refill, the next user to be added would be the only one.
    if (last && revision === "" && records.length === 0) {
      if (await store.refill(last.records)) logger?.warn({}, "Redis had lost its users; this host's list is put back");
      return undefined;
    }
    last = { revision, records };
    return records;
  }

  const poll = periodic(POLL_INTERVAL, async () => {
    // Subscribing again costs little, and finds a connection that has died in silence.
    subscriber.send((redis) => redis.subscribe(store.channel)).catch(onRefusal);
    const records = await fetchNews().catch((error: Error) =>
      logger?.debug({ reason: error.message }, "Cannot read the users in Redis"),
    );
    try {
      if (records && !stopped) listener(records.flatMap(usable));
    } catch (error) {
      logger?.error({ err: error }, "The users in Redis could not be applied");
    }
  });
  subscriber.onConnect(() => void poll.now());
  subscriber.onMessage(() => void poll.now());
  void poll.now();

  return () => {
    stopped = true;
    poll.stop();
    subscriber.close();
  };
}
