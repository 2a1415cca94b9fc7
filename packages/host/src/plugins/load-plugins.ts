import { realpathSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import type { Config } from "@hawser/config";
import type { Logger } from "@hawser/server";
import { checkParts } from "./check-parts.js";
import { checkingUsers } from "./checked-logins.js";
import type { Plugin, PluginParts } from "./plugin.js";

const LOAD_TIME = 30_000;
const CLOSE_TIME = 5000;

export type LoadedPlugin = PluginParts & { readonly module: string };

/** The time that each file had when this process first imported it. */
const firstSeen = new Map<string, number>();

function withinTime<T>(milliseconds: number, work: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error(`it took more than ${milliseconds / 1000} s`)), milliseconds);
    void work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

/** Node keeps a module for good. With a single process, a reload gets an edited one only under a new URL. */
async function importAfresh(given: string): Promise<unknown> {
  // Node also remembers where a link has led.
  const path = realpathSync.native(given);
  const [url, changed] = [pathToFileURL(path), statSync(path).mtimeMs];
  if ((firstSeen.get(path) ?? changed) === changed) firstSeen.set(path, changed);
  else {
    url.search = `changed=${changed}`;
    delete createRequire(url).cache[path];
  }
  const { default: exported } = (await import(url.href)) as { default?: { default?: unknown } };
  // TypeScript's CommonJS output has its default export one level down.
  return typeof exported === "function" ? exported : exported?.default;
}

/** It also takes a message alone, as pino and the console do. */
function loggerFor(plugin: string, logger: Logger): Logger {
  const at = (level: "debug" | "info" | "warn" | "error") => (fields: object | string, message: string) => {
    if (typeof fields === "string") logger[level]({ plugin }, fields);
    else logger[level](fields instanceof Error ? { plugin, err: fields } : { plugin, ...fields }, message);
  };
  return { debug: at("debug"), info: at("info"), warn: at("warn"), error: at("error") };
}

async function load(module: string, options: unknown, logger: Logger): Promise<LoadedPlugin> {
  const plugin = await importAfresh(module);
  if (typeof plugin !== "function") throw new TypeError("its default export must be a function");
  const parts = checkParts(await (plugin as Plugin)({ options: options ?? {}, logger: loggerFor(module, logger) }));
  const { commands, hooks, listeners } = parts;
  const authenticator = parts.authenticator && checkingUsers(module, parts.authenticator);
  const [storage, close] = [parts.storage?.bind(parts), parts.close?.bind(parts)];
  return { module, commands, hooks, authenticator, listeners, storage, close };
}

export async function closePlugins(plugins: readonly LoadedPlugin[], logger: Logger): Promise<void> {
  await Promise.all(
    plugins.map(({ module: plugin, close }) =>
      withinTime(CLOSE_TIME, Promise.resolve().then(close)).catch((err: unknown) => {
        logger.warn({ plugin, err }, "A plug-in failed to close");
      }),
    ),
  );
}

/** In order. If one fails, the error names it, and those before it are closed. */
export async function loadPlugins(settings: NonNullable<Config["plugins"]>, logger: Logger): Promise<LoadedPlugin[]> {
  const plugins: LoadedPlugin[] = [];
  for (const { module, options } of settings) {
    try {
      plugins.push(await withinTime(LOAD_TIME, load(module, options, logger)));
      const verbs = plugins.flatMap(({ commands = [] }) => commands.map(({ verb }) => verb.toUpperCase()));
      const twice = verbs.find((verb, at) => verbs.indexOf(verb) < at);
      if (twice) throw new Error(`the command ${twice} is defined twice`);
    } catch (cause) {
      await closePlugins(plugins, logger);
      const reason = cause instanceof Error ? cause.message : String(cause);
      // Node's own message has no line.
      const hint = cause instanceof SyntaxError ? " `node --check FILE` shows where." : "";
      throw new Error(`The plug-in ${module} cannot load: ${reason.replace(/(?<![.?])$/, ".")}${hint}`, { cause });
    }
  }
  return plugins;
}
