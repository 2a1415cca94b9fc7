import { stat } from "node:fs/promises";
import { setTimeout } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import type { Logger } from "@hawser/server";
import type { Plan } from "../serve/plan.js";
import { loadUsersFile } from "./users-file.js";

// Polling also sees what inotify misses: a network filesystem, or a link that was pointed elsewhere.
const POLL_INTERVAL = 200;

const stampOf = (path: string) =>
  stat(path).then(
    ({ ino, size, mtimeMs, ctimeMs }) => `${ino} ${size} ${mtimeMs} ${ctimeMs}`,
    (error: unknown) => String(error),
  );

/** Hands `apply` a new plan whenever the users file has changed and is valid. */
export async function watchUsers(plan: Plan, logger: Logger, apply: (plan: Plan) => Promise<void>): Promise<void> {
  if (!plan.usersFile) return;
  const { path } = plan.usersFile;
  let { users } = plan.usersFile;

  async function reload(): Promise<void> {
    const found = await loadUsersFile(path, plan.users);
    if (!found && users.length > 0) throw new Error('It is missing or blank. To remove every user, write "users: []".');
    if (!found || isDeepStrictEqual(found.users, users)) return;
    await apply({ ...plan, usersFile: { path, users: found.users } });
    users = found.users;
    for (const warning of found.warnings) logger.warn({}, warning);
    logger.info({ file: path, users: users.length }, "Users reloaded");
  }

  let seen: string | undefined;
  let loaded: string | undefined;
  for (;;) {
    const stamp = await stampOf(path);
    // An editor that writes in place gets one interval to finish.
    if (stamp === seen && stamp !== loaded) {
      loaded = stamp;
      await reload().catch((error: unknown) =>
        logger.error(
          { file: path, reason: (error as Error).message },
          "The users file cannot be used, so the old users stay",
        ),
      );
    }
    seen = stamp;
    await setTimeout(POLL_INTERVAL, undefined, { ref: false });
  }
}
