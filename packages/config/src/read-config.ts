import { dirname, resolve } from "node:path";
import * as z from "zod";
import type { Config, ConfigSource, LoadOptions } from "./config.js";
import { conflicts } from "./conflicts.js";
import { describeMistakes, MistakesError, type Mistake } from "./mistakes.js";
import { adminKeys } from "./schema/admin.js";
import { configSchema } from "./schema/config.js";
import { redisKeys } from "./schema/redis.js";
import { list } from "./schema/shapes.js";
import { userName } from "./schema/users.js";
import { hostPath } from "./schema/values.js";
import { userMistakes } from "./user-rules.js";
import { expandedVariables } from "./variables.js";
import { configWarnings } from "./warnings.js";
import { objectAsYaml } from "./yaml/from-object.js";
import { readTextFile } from "./yaml/text-file.js";
import { YamlFile } from "./yaml/yaml-file.js";

async function openFile(file: string): Promise<YamlFile> {
  const text = await readTextFile(file);
  if (text === undefined) throw new MistakesError([{ file, message: "Cannot read it: no such file or directory." }]);
  return new YamlFile(file, text);
}

/** A plug-in's options have no schema to say what a value is, so YAML's own types apply. */
function withTypedOptions({ plugins, ...rest }: Config, source: YamlFile): Config {
  const typed = plugins?.map(({ module, options }, at) => ({
    module,
    options: options === undefined ? undefined : source.typedValue(["plugins", at, "options"]),
  }));
  return typed ? { ...rest, plugins: typed } : rest;
}

export async function readConfig(given: ConfigSource, { amend, folder = "." }: LoadOptions) {
  const isFile = typeof given === "string";
  const source = isFile ? await openFile(given) : objectAsYaml("The configuration", given);
  const { $schema: _schema, ...read } = source.read(configSchema(isFile ? dirname(resolve(given)) : resolve(folder)));
  const written = withTypedOptions(read, source);
  const config = amend?.(written) ?? written;
  const mistakes: Mistake[] = [
    ...userMistakes(source, ["users"], written.users ?? []),
    ...[...conflicts(written, config)].map(([key, message]) => source.mistake(key, message)),
  ];
  try {
    if (written.redis) (await import("@hawser/redis")).checkRedisSettings(written.redis);
  } catch (error) {
    mistakes.push(source.mistake(["redis"], (error as Error).message));
  }
  if (mistakes.length > 0) throw new MistakesError(mistakes);
  const doubts = [...configWarnings(written)].map(([key, message]) => source.mistake(key, message));
  return { config, warnings: describeMistakes(doubts, "warnings"), variables: [...expandedVariables] };
}

export async function readKeys(file: string, keys: readonly string[]): Promise<Config> {
  const folder = dirname(resolve(file));
  const paths = { stateDir: hostPath(folder), usersFile: hostPath(folder) };
  const all = { ...adminKeys, ...redisKeys(folder), ...paths, users: list(z.object({ name: userName })) };
  const wanted = Object.fromEntries(Object.entries(all).filter(([key]) => keys.includes(key))) as typeof all;
  return (await openFile(file)).read(z.object(wanted).partial());
}
