// A user's module: how it is named on the main thread, and loaded on the others.
import { isAbsolute } from "node:path";
import { pathToFileURL } from "node:url";
import { workerData } from "node:worker_threads";

const MAX_THREADS = 256;
const MAX_TIMEOUT = 2 ** 31 - 1;

export interface ThreadedOptions {
  /** Copied to each thread, and given to the module's default export if that is a function. */
  readonly data?: unknown;
  /** How many calls run at once. Default 4. */
  readonly threads?: number | undefined;
  /** Milliseconds for one call, with its wait for a thread. Default 30,000. */
  readonly timeout?: number | undefined;
}

interface ModuleData {
  readonly href: string;
  readonly data: unknown;
}

function hrefOf(module: URL | string): string {
  if (typeof module === "string" && isAbsolute(module)) return pathToFileURL(module).href;
  if (URL.canParse(String(module))) return String(module);
  throw new TypeError(
    `The module must be a URL or an absolute path, such as new URL("./mine.js", import.meta.url), not "${String(module)}".`,
  );
}

export function checkOptions(module: URL | string, { data, threads = 4, timeout = 30_000 }: ThreadedOptions) {
  if (!Number.isInteger(threads) || threads < 1 || threads > MAX_THREADS) {
    throw new RangeError(`threads must be a whole number from 1 to ${MAX_THREADS}, not ${threads}.`);
  }
  if (typeof timeout !== "number" || !(timeout > 0 && timeout <= MAX_TIMEOUT)) {
    throw new RangeError(`timeout must be from 1 to ${MAX_TIMEOUT} milliseconds, not ${timeout}.`);
  }
  const href = hrefOf(module);
  try {
    return { threads, timeout, data: { href, data: structuredClone(data) } satisfies ModuleData };
  } catch (cause) {
    throw new TypeError(`data cannot be copied to a thread: ${String(cause)}`, { cause });
  }
}

async function load(methods: readonly string[]): Promise<unknown> {
  const { href, data } = workerData as ModuleData;
  try {
    const loaded = (await import(href)) as { default?: { __esModule?: boolean; default?: unknown } };
    // Compiled to CommonJS, a module has its default export one level down.
    const exported = (loaded.default?.__esModule && loaded.default.default) || loaded.default;
    const made: unknown =
      typeof exported === "function" ? await (exported as (data: unknown) => unknown)(data) : exported;
    if (typeof made !== "object" || !made) {
      throw new Error("its default export must be an object, or a function that returns one.");
    }
    const missing = methods.filter((name) => typeof Reflect.get(made, name) !== "function");
    if (missing.length > 0) throw new Error(`it lacks ${missing.join(", ")}.`);
    return made;
  } catch (cause) {
    // Tried again at the next call: the database that it opens may be back by then.
    loading = undefined;
    throw new Error(`Cannot use the module ${href}: ${cause instanceof Error ? cause.message : String(cause)}`);
  }
}

let loading: Promise<unknown> | undefined;

/** On a thread of `ModuleThreads`: this thread's instance of the module, which must have these methods. */
export function userModule<T>(methods: readonly (keyof T & string)[]): Promise<T> {
  return (loading ??= load(methods)) as Promise<T>;
}
