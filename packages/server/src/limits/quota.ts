// The shared usage only ever grows, so it is an upper bound. Before anything is refused, the tree is measured again.
import { joinPath, StorageError, type Storage } from "@hawser/fs";
import type { Account } from "../session/login.js";
import type { Reservation, SharedState } from "../state/shared-state.js";

const FIRST_RESERVATION = 64 * 1024;
const LARGEST_RESERVATION = 64 * 1024 * 1024;

export const quotaExceeded = () => new StorageError("too-large", { text: "Quota exceeded." });

async function sizeOfTree(storage: Storage): Promise<number> {
  if (storage.usage) return storage.usage();
  let total = 0;
  const pending = ["/"];
  for (let path = pending.pop(); path !== undefined; path = pending.pop()) {
    for await (const batch of storage.list(path)) {
      for (const { name, type, size, link } of batch) {
        if (link === undefined && type === "directory") pending.push(joinPath(path, name));
        else if (link === undefined) total += size;
      }
    }
  }
  return total;
}

const shortages = new Map<string, Promise<unknown>>();

/** Uploads that run short together take turns, so that the room of one that gives up goes to the next. */
async function inTurn(key: string, work: () => Promise<void>): Promise<void> {
  const turn = (shortages.get(key) ?? Promise.resolve()).then(work, work);
  shortages.set(key, turn);
  try {
    await turn;
  } finally {
    if (shortages.get(key) === turn) shortages.delete(key);
  }
}

/** One upload's hold on its user's quota. */
export class QuotaHold {
  readonly #state: SharedState;
  readonly #storage: Storage;
  readonly #key: string;
  readonly #limit: number;
  readonly #reservations: Reservation[] = [];
  #held = 0;
  #measuredOwn = 0;
  /** How far this upload may pass the quota for now, since it will replace a file of that size. */
  credit = 0;

  constructor(state: SharedState, { user, storage }: Account) {
    [this.#state, this.#storage, this.#key, this.#limit] = [state, storage, user.home ?? user.name, user.quota ?? 0];
  }

  /** Measures the tree, and resolves to the room that is left. */
  async measure(): Promise<number> {
    const { added, reserved } = await this.#state.addUsage(this.#key, 0);
    const used = await sizeOfTree(this.#storage);
    await this.#state.setUsage(this.#key, used, added);
    return Math.max(0, this.#limit - used - reserved);
  }

  /**
   * Holds room for `total` bytes, or throws. `visible` of them are in the tree already, where measuring counts them.
   * `replaced` is the size of the file that the upload will replace.
   */
  async cover(total: number, visible: number, replaced: number): Promise<void> {
    if (total <= this.#held || (await this.#reserve(total))) return;
    await inTurn(this.#key, async () => {
      if (await this.#reserve(total)) return;
      await this.measure();
      this.#measuredOwn = visible;
      if (await this.#reserve(total)) return;
      this.credit = replaced;
      if (replaced > 0 && (await this.#reserve(total))) return;
      await this.settle(0);
      throw quotaExceeded();
    });
  }

  /** Ends the hold. `stored` bytes stay in the tree. */
  async settle(stored: number): Promise<void> {
    try {
      if (stored > 0) await this.#state.addUsage(this.#key, stored);
    } finally {
      for (const reservation of this.#reservations.splice(0)) reservation.release();
      this.#held = 0;
    }
  }

  async #reserve(total: number): Promise<boolean> {
    const quota = { key: this.#key, limit: this.#limit + this.credit + this.#measuredOwn };
    const most = Math.min(LARGEST_RESERVATION, Math.max(FIRST_RESERVATION, this.#held));
    const reservation = await this.#state.reserve(quota, total - this.#held, most);
    if (!reservation) return false;
    this.#reservations.push(reservation);
    this.#held += reservation.bytes;
    return true;
  }
}
