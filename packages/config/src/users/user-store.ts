import type { UserEntry } from "@hawser/auth";

/** Where users are kept. Each change is atomic, also against other processes. */
export interface UserStore {
  list(): Promise<readonly UserEntry[]>;
  get(name: string): Promise<UserEntry | undefined>;
  /** Stores what `change` makes of the present entry. If it throws, nothing changes. */
  put(name: string, change: (present: UserEntry | undefined) => Omit<UserEntry, "name">): Promise<void>;
  /** Resolves to whether there was such a user. */
  remove(name: string): Promise<boolean>;
}

/** A change that is valid in itself, but that the store cannot take as it is now. */
export class RefusedChange extends Error {}
