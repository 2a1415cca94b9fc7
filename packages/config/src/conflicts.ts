import { dirname, resolve } from "node:path";
import { loadCertificate } from "../serve/certificates.js";
import type { ServeFlags } from "../serve/flags.js";
import { hasFiles, mountsMemory } from "../serve/tree.js";
import { describeMistakes, MistakesError, type KeyPath, type Mistake } from "./mistakes.js";
import { configSchema, type Config } from "./schema/config.js";
import { treeConflicts } from "./storage-rules.js";
import { readTextFile } from "./text-file.js";
import { userMistakes } from "./user-rules.js";
import { configWarnings } from "./warnings.js";
import { YamlFile } from "./yaml-file.js";

type Conflict = readonly [key: KeyPath, message: string];

function* listenerConflicts({ listen = [], tls }: Config, flags: ServeFlags): Generator<Conflict> {
  for (const [at, { host, port = 2121, implicitTls }] of listen.entries()) {
    if (implicitTls && !(tls ?? flags.tls ?? flags.certfile)) {
      yield [["listen", at, "implicitTls"], 'It needs the tls key. "tls: {}" makes a self-signed certificate.'];
    }
    const twice = listen.slice(0, at).some((other) => other.host === host && (other.port ?? 2121) === port);
    if (twice && port !== 0) yield [["listen", at, "port"], `Port ${port} is listed twice.`];
  }
}

function* tlsConflicts({ tls = {}, users = [] }: Config): Generator<Conflict> {
  const { cert, key, minVersion = "TLSv1.2", maxVersion = "TLSv1.3" } = tls;
  if (tls.clientCertificates && !tls.ca)
    yield [["tls", "clientCertificates"], "It needs tls.ca, which vouches for them."];
  if (minVersion > maxVersion) yield [["tls", "maxVersion"], `It is below the minimum, ${minVersion}.`];
  for (const [at, { certificate }] of users.entries()) {
    if (certificate && !tls.clientCertificates)
      yield [["users", at, "certificate"], "It needs tls.clientCertificates."];
  }
  try {
    const file = cert ?? key;
    if (file) loadCertificate(file, key, tls.passphrase);
  } catch (error) {
    yield [["tls", key ? "key" : "cert"], (error as Error).message];
  }
}

function* accountConflicts(
  { users = [], anonymous, runAs, systemAccounts }: Config,
  flags: ServeFlags,
): Generator<Conflict> {
  if (runAs && systemAccounts)
    yield [["runAs"], "It cannot go with systemAccounts, which need root to act as each user."];
  if (anonymous && systemAccounts?.anonymous) yield [["anonymous"], "Give either this or systemAccounts.anonymous."];
  if (anonymous) yield* treeConflicts(anonymous, ["anonymous"]);
  if (flags.memory) return;
  if (anonymous && !hasFiles(anonymous) && !flags.directory) yield [["anonymous"], "It needs a home."];
  for (const [at, user] of users.entries()) if (!hasFiles(user)) yield [["users", at], "A user needs a home."];
}

function* conflicts(config: Config, flags: ServeFlags): Generator<Conflict> {
  yield* listenerConflicts(config, flags);
  yield* tlsConflicts(config);
  yield* accountConflicts(config, flags);
  if (config.concurrency === "async" && (config.workers ?? 1) > 1)
    yield [["workers"], "concurrency: async runs one process."];
  if ((config.workers ?? 1) > 1 && [config.anonymous, ...(config.users ?? [])].some(mountsMemory))
    yield [["workers"], "A mount in memory needs one process, since each worker would have its own files."];
  const { queue, webhook } = config.events ?? {};
  if ((queue ?? webhook) && !config.stateDir) yield [["events"], "It needs stateDir, where the outbox is kept."];
  if (queue && !config.redis) yield [["events", "queue"], "It needs the redis key."];
  if (config.log?.prefix && config.log.format === "json")
    yield [["log", "prefix"], "Only the readable format has a prefix."];
}

export async function openConfig(file: string): Promise<YamlFile> {
  const text = await readTextFile(file);
  if (text === undefined) throw new MistakesError([{ file, message: "Cannot read it: no such file or directory." }]);
  return new YamlFile(file, text);
}

/** Throws a `MistakesError`. `flags` may supply what the file leaves out. `warn` hears of what is valid but doubtful. */
export async function loadConfig(file: string, flags: ServeFlags, warn?: (warning: string) => void): Promise<Config> {
  const source = await openConfig(file);
  const { $schema: _schema, ...config } = source.read(configSchema(dirname(resolve(file))));
  const mistakes: Mistake[] = [
    ...userMistakes(source, ["users"], config.users ?? []),
    ...[...conflicts(config, flags)].map(([key, message]) => source.mistake(key, message)),
  ];
  try {
    if (config.redis) (await import("@hawser/redis")).checkRedisSettings(config.redis);
  } catch (error) {
    mistakes.push(source.mistake(["redis"], (error as Error).message));
  }
  if (mistakes.length > 0) throw new MistakesError(mistakes);
  const doubts = [...configWarnings(config)].map(([key, message]) => source.mistake(key, message));
  for (const warning of describeMistakes(doubts, "warnings")) warn?.(warning);
  return config;
}
