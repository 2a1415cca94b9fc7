// Overrides hold for a place, by whatever name it is reached.
import { permissionsAt, type Permission, type User } from "@hawser/auth";
import { isWithin, joinPath, resolvePath, splitPath, type Storage } from "@hawser/fs";
import { ReplyError } from "../replies.js";
import type { Account } from "./login.js";

const refusal = () => new ReplyError(550, "Not enough privileges.");

/** Adds, for each override whose path holds a link, one for where that leads. */
export async function withRealOverrides(user: User, storage: Storage): Promise<User> {
  if (!user.overrides?.length) return user;
  const spelled = user.overrides.map((override) => ({ ...override, path: resolvePath("/", override.path) }));
  const real = await Promise.all(
    spelled.map(async (override) => ({
      ...override,
      path: (await storage.realPath?.(override.path).catch(() => {})) ?? override.path,
    })),
  );
  return { ...user, overrides: [...real, ...spelled] };
}

async function namesOf(storage: Storage, path: string, permission: Permission): Promise<string[]> {
  if (!storage.realPath) return [path];
  // These act on a link itself, and the others on what it leads to.
  if (!"dfm".includes(permission)) return [path, await storage.realPath(path)];
  const { parent, name } = splitPath(path);
  return [path, joinPath(await storage.realPath(parent), name)];
}

async function checkOverrides({ user, storage }: Account, path: string, permission: Permission): Promise<void> {
  const isDirectory = () =>
    storage.stat(path).then(
      ({ type }) => type === "directory",
      () => false,
    );
  const inside = permission === "e" || (permission === "l" && (await isDirectory()));
  for (const name of await namesOf(storage, path, permission)) {
    if (!permissionsAt(user, name, inside).includes(permission)) throw refusal();
    if (permission === "f" && user.overrides?.some((override) => isWithin(name, override.path))) {
      throw new ReplyError(550, "A directory with permissions of its own cannot be moved or replaced.");
    }
  }
}

/** Throws unless the user has the letter at the path. Only overrides make that a question for the storage. */
export function checkPermission(account: Account, path: string, permission: Permission): Promise<void> | undefined {
  if (account.user.overrides?.length) return checkOverrides(account, path, permission);
  if (!permissionsAt(account.user, path).includes(permission)) throw refusal();
  return undefined;
}
