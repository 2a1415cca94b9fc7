import type { User } from "@hawser/auth";
import type { Storage } from "@hawser/fs";
import type { Logger } from "./logger.js";

const INTERVAL = 6 * 3600_000;
// After a restart every client logs in at once, and that is no time for walking trees.
const FIRST_SWEEP_DELAY = 60_000;
// Longer than a part lives, so that the parts of a user who never comes back are swept too.
const WATCH_TIME = 2 * 24 * 3600_000;

/** Removes expired parts in the background, from the trees of users who have lately logged in and may write. */
export class Sweeper {
  readonly #logger: Logger;
  readonly #watched = new Map<string, { storage: Storage; lastLogin: number }>();
  readonly #stop = new AbortController();
  readonly #newcomers: Storage[] = [];
  #running = Promise.resolve();
  #firstSweep: NodeJS.Timeout | undefined;
  #timer: NodeJS.Timeout | undefined;

  constructor(logger: Logger) {
    this.#logger = logger;
  }

  watch(user: User, storage: Storage): void {
    const key = user.home ?? user.name;
    const known = this.#watched.get(key);
    if (known) return void (known.lastLogin = Date.now());
    const writes = [user, ...(user.overrides ?? [])].some(({ permissions }) => permissions?.includes("w"));
    // Not the whole filesystem, where listing a directory is left to sweep it.
    if (!storage.sweep || this.#stop.signal.aborted || !writes || user.home === "/") return;
    if (this.#newcomers.push(storage) === 1) {
      const sweepNewcomers = () => this.#newcomers.splice(0).forEach((tree) => this.#enqueue(tree));
      this.#firstSweep = setTimeout(sweepNewcomers, FIRST_SWEEP_DELAY).unref();
    }
    this.#watched.set(key, { storage, lastLogin: Date.now() });
    this.#timer ??= setInterval(() => this.#sweepAll(), INTERVAL).unref();
  }

  close(): Promise<void> {
    this.#stop.abort();
    clearTimeout(this.#firstSweep);
    clearInterval(this.#timer);
    return this.#running;
  }

  #sweepAll(): void {
    for (const [key, { storage, lastLogin }] of this.#watched) {
      this.#enqueue(storage);
      if (lastLogin < Date.now() - WATCH_TIME) this.#watched.delete(key);
    }
  }

  // One tree at a time, to leave the disk to the users.
  #enqueue(storage: Storage): void {
    this.#running = this.#running
      .then(() => storage.sweep?.(this.#stop.signal))
      .catch((error: unknown) => this.#logger.warn({ err: error }, "Sweeping expired uploads failed"));
  }
}
