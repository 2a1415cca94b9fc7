import type { User } from "@hawser/auth";
import { mountsOf, type Tree } from "@hawser/config";
import { diskStorage, memoryStorage, mountStorage, type Storage } from "@hawser/fs";
import type { S3Storage } from "@hawser/fs-s3";

type MountSettings = ReturnType<typeof mountsOf>[number];

/** 0 turns the cap off. */
const capped = (size: number) => memoryStorage(size > 0 ? { maxSize: size } : {});

/** Gives each login its tree. With `sharedMemory`, one tree of that size stands in for every home. */
export function storages(sharedMemory: number | undefined): (user: User & Tree) => Storage | Promise<Storage> {
  const shared = sharedMemory === undefined ? undefined : capped(sharedMemory);
  const buckets = new Map<string, S3Storage>();
  const memories = new Map<string, Storage>();

  function kept<Value>(cache: Map<string, Value>, identity: unknown, make: () => Value): Value {
    const key = JSON.stringify(identity);
    const value = cache.get(key) ?? make();
    cache.set(key, value);
    return value;
  }

  async function open({ name, identity }: User, { path, folder, memory = 0, s3 }: MountSettings): Promise<Storage> {
    if (folder !== undefined) return diskStorage(folder, { identity });
    if (!s3) return kept(memories, [name, path], () => capped(memory));
    const { s3Storage } = await import("@hawser/fs-s3");
    const { prefix = "", ...connection } = s3;
    return kept(buckets, connection, () => s3Storage(connection)).within(prefix);
  }

  async function treeOf(user: User & Tree): Promise<Storage> {
    const wanted = mountsOf(user).filter((mount) => !(shared && mount.path === "/"));
    const mounts = await Promise.all(
      wanted.map(async (mount) => ({ path: mount.path, readOnly: mount.readOnly, storage: await open(user, mount) })),
    );
    if (shared) mounts.push({ path: "/", readOnly: false, storage: shared });
    const [first] = mounts;
    if (!first) throw new Error(`User "${user.name}" has no home.`);
    return mounts.length === 1 && first.path === "/" && !first.readOnly ? first.storage : mountStorage(mounts);
  }

  // A listed user is the same object at every login, so all of their connections share one tree.
  const trees = new WeakMap<User, Storage>();
  return (user) => trees.get(user) ?? treeOf(user).then((tree) => (trees.set(user, tree), tree));
}
