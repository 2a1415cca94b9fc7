import { isWithin, resolvePath, type Storage } from "@hawser/fs";

/** A path as the client spelled it, and the place that was authorised for it. */
export interface Pin {
  readonly path: string;
  readonly real: string;
}

// For each method, how many paths it begins with, and the place of its options.
const ARGUMENTS: Partial<Record<string | symbol, readonly [paths: number, options: number]>> = {
  stat: [1, 1],
  list: [1, 1],
  read: [1, 1],
  write: [1, 1],
  remove: [1, 1],
  mkdir: [1, 1],
  rmdir: [1, 1],
  rename: [2, 2],
  chmod: [1, 2],
  setModified: [1, 2],
  partSize: [1, 2],
} satisfies Partial<Record<keyof Storage, readonly [number, number]>>;

/** Where a path at or below the pin's really is. */
export const realPathBelow = ({ path, real }: Pin, below: string) =>
  resolvePath("/", `${real}/${below.slice(path.length)}`);

/**
 * A command's storage, where permissions differ from place to place. Calls on the pinned paths go to the places that were
 * authorised, and follow no link, so a link that is swapped in after the check leads nowhere.
 */
export function pinnedStorage(storage: Storage, pins: readonly Pin[]): Storage {
  function pinned(
    args: readonly unknown[],
    [paths, optionsAt]: readonly [number, number],
    reachesBelow: boolean,
  ): readonly unknown[] {
    const real = (args.slice(0, paths) as string[]).map((path) => {
      const pin = pins.find((each) => (reachesBelow ? isWithin(each.path, path) : each.path === path));
      return pin && realPathBelow(pin, path);
    });
    if (real.includes(undefined)) return args;
    return Object.assign([...args], real, { [optionsAt]: { ...(args[optionsAt] as object), followLinks: false } });
  }
  return new Proxy(storage, {
    get(target, name) {
      const [member, layout] = [Reflect.get(target, name) as unknown, ARGUMENTS[name]];
      if (typeof member !== "function" || !layout) return member;
      return (...args: unknown[]): unknown => member.apply(target, pinned(args, layout, name === "list"));
    },
  });
}
