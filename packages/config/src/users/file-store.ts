import { access, constants, realpath } from "node:fs/promises";
import { dirname, resolve } from "node:path";
import { isDeepStrictEqual } from "node:util";
import type { UserEntry } from "@hawser/auth";
import { BOUNDS, reasonOf } from "@hawser/protocol";
import { lock } from "proper-lockfile";
import writeFileAtomic from "write-file-atomic";
import { readTextFile } from "../yaml/text-file.js";
import { editDocument } from "./edit-document.js";
import { RefusedChange, type UserStore } from "./user-store.js";
import { parseUsersFile } from "./users-file.js";

const NEW_FILE = "# Hawser's users. Edit it by hand, or with `hawser user`.\nversion: 1\nusers: []\n";
// About 30 seconds in all, which outlasts the lock of a command that was killed.
const LOCKING = {
  realpath: false,
  stale: 20_000,
  retries: { retries: 150, minTimeout: 20, maxTimeout: 200, randomize: true },
};

type Change = (present: UserEntry | undefined) => UserEntry | undefined;

async function locked<T>(path: string, work: (target: string) => Promise<T>): Promise<T> {
  try {
    // Through a link or not, one file has one lock.
    const target = await realpath(path).catch(() => path);
    // The lock is retried after any error, and these are not worth waiting for.
    await access(dirname(target), constants.W_OK);
    const release = await lock(target, LOCKING);
    try {
      return await work(target);
    } finally {
      await release();
    }
  } catch (error) {
    if (!(error as NodeJS.ErrnoException).code) throw error;
    throw new Error(`Cannot change ${path}: ${reasonOf(error)}.`, { cause: error });
  }
}

/** Reads the text back, so that no file is written that a server would refuse or that means something else. */
function checkEdited(path: string, text: string, before: readonly UserEntry[], name: string, wanted?: UserEntry): void {
  if (Buffer.byteLength(text) > BOUNDS.configurationSize) {
    const limit = `${BOUNDS.configurationSize / 2 ** 20} MiB`;
    throw new RefusedChange(`This would make ${path} larger than ${limit}. Remove users, or keep them in Redis.`);
  }
  const { users } = parseUsersFile(path, text, []);
  const others = (all: readonly UserEntry[]) => all.filter((user) => user.name !== name);
  if (!isDeepStrictEqual(others(users), others(before)))
    throw new RefusedChange(`Other users in ${path} take values from this one. Edit it by hand.`);
  const stored = Object.entries(users.find((user) => user.name === name) ?? {});
  const [left] =
    stored.find(([key, value]) => value !== undefined && wanted?.[key as keyof UserEntry] === undefined) ?? [];
  if (left) throw new RefusedChange(`This user takes ${left} from another in ${path}. Edit it by hand.`);
}

/** `taken` are users whose names it may not have. */
export function fileStore(file: string, taken: readonly { readonly name: string }[] = []): UserStore {
  const path = resolve(file);

  async function read() {
    const found = await readTextFile(path);
    const text = found?.trim() ? found : NEW_FILE;
    return { text, users: parseUsersFile(path, text, []).users };
  }

  const edit = (name: string, change: Change) =>
    locked(path, async (target) => {
      const { text, users } = await read();
      const before = users.find((user) => user.name === name);
      const after = change(before);
      if (!before && !after) return undefined;
      if (after && taken.some((user) => user.name === name))
        throw new Error(`"${name}" is a user of the configuration itself.`);
      const edited = editDocument(text, before ? users.indexOf(before) : users.length, before, after);
      checkEdited(path, edited, users, name, after);
      await writeFileAtomic(target, edited, { mode: 0o600 });
      return before;
    });

  return {
    list: async () => (await read()).users,
    get: async (name) => (await read()).users.find((user) => user.name === name),
    put: async (name, change) => void (await edit(name, (present) => ({ name, ...change(present) }))),
    remove: async (name) => (await edit(name, () => undefined)) !== undefined,
  };
}
