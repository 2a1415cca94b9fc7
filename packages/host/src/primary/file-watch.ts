import { stat } from "node:fs/promises";
import { setTimeout } from "node:timers/promises";

// Polling also sees what inotify misses: a network filesystem, or a link that was pointed elsewhere.
const POLL_INTERVAL = 200;

const stampOf = (path: string) =>
  stat(path).then(
    ({ ino, size, mtimeMs, ctimeMs }) => `${path} ${ino} ${size} ${mtimeMs} ${ctimeMs}`,
    (error: unknown) => String(error),
  );

/** Calls `check` once at first, and whenever the files have changed. It never ends, and keeps no process alive. */
export async function watchFiles(paths: () => readonly string[], check: () => Promise<void>): Promise<never> {
  let seen: string | undefined;
  let checked: string | undefined;
  for (;;) {
    const stamp = (await Promise.all(paths().map(stampOf))).join();
    // An editor that writes in place gets one interval to finish.
    if (stamp === seen && stamp !== checked && stamp !== "") {
      checked = stamp;
      await check();
    }
    seen = stamp;
    await setTimeout(POLL_INTERVAL, undefined, { ref: false });
  }
}
