import { statSync } from "node:fs";
import { resolve } from "node:path";
import { mountsOf, type Config, type Tree } from "@hawser/config";
import { reasonOf } from "@hawser/protocol";
import type { ServeFlags } from "./flags.js";

function checkShared(folder: string): void {
  try {
    if (!statSync(folder).isDirectory()) throw new Error("not a directory");
  } catch (error) {
    throw new Error(`Cannot share ${folder}: ${reasonOf(error)}.`, { cause: error });
  }
}

/** `base`, with those of `changes` that were given. */
function over<T extends object>(base: T | undefined, changes: Partial<T>): T {
  return { ...base, ...Object.fromEntries(Object.entries(changes).filter(([, value]) => value !== undefined)) } as T;
}

function listeners({ listen }: Config, flags: ServeFlags): Config["listen"] {
  const { interface: host, port, implicitTls } = flags;
  if ((host ?? port ?? implicitTls) === undefined) return listen;
  const listener = over(listen?.[0], { host, port, implicitTls });
  return [{ ...listener, host: listener.host || undefined }];
}

function accounts({ users = [], anonymous }: Config, flags: ServeFlags): Partial<Config> {
  const { username, password, write, memory, directory } = flags;
  // As from an unset variable. It would share the working directory.
  if (directory === "") throw new Error("--directory is empty. Name a folder, or . for the current one.");
  function share<T extends Tree & { permissions?: string }>(account: T | undefined) {
    const permissions = write ? "elradfmwMT" : (account?.permissions ?? "elr");
    // One that has no home in the file does not get the working directory.
    if (account && !account.home && directory === undefined) return { ...account, permissions };
    const home = directory ?? account?.home ?? ".";
    if (!memory) checkShared(home);
    const mounts = account?.mounts && mountsOf({ mounts: account.mounts }).filter(({ path }) => path !== "/");
    return { ...account, home: memory ? undefined : resolve(home), s3: undefined, mounts, permissions };
  }
  if (username !== undefined || password !== undefined) {
    if (!username || !password) throw new Error("--username and --password go together, and neither may be empty.");
    const user = { ...share(users.find(({ name }) => name === username)), name: username, password };
    return { users: [...users.filter(({ name }) => name !== username), user] };
  }
  // With a file, strangers get in only where that was asked for.
  if (flags.config === undefined || directory !== undefined || anonymous) return { anonymous: share(anonymous) };
  if (write) throw new Error("--write needs --directory, --username, or anonymous in the configuration.");
  return {};
}

function tls(config: Config, flags: ServeFlags): Config["tls"] {
  const { certfile, keyfile, tlsControlRequired: requireControl, tlsDataRequired: requireData } = flags;
  if (!(flags.tls ?? flags.implicitTls ?? certfile ?? keyfile ?? requireControl ?? requireData)) return config.tls;
  // The file's key belongs to the file's certificate.
  const base = certfile === undefined ? config.tls : { ...config.tls, key: undefined };
  return over(base, { cert: certfile, key: keyfile, requireControl, requireData });
}

function processes(config: Config, { workers, concurrency, memory }: ServeFlags): Partial<Config> {
  const trees = [config.anonymous ?? {}, ...(config.users ?? [])];
  const mounted = trees.flatMap(mountsOf).some((mount) => mount.memory !== undefined);
  if (!memory && !mounted && concurrency !== "async") {
    return { workers, concurrency: concurrency ?? (workers === undefined ? config.concurrency : "pre-fork") };
  }
  if (workers === undefined || workers === 1) return { concurrency: "async" };
  throw new Error(
    `${memory ? "--memory" : mounted ? "A mount in memory" : "--concurrency async"} runs one process, so it cannot have ${workers} workers.`,
  );
}

/** The configuration with the flags laid over it. Without a file, that is an empty one. */
export function withFlags(config: Config, flags: ServeFlags): Config {
  if (flags.memorySize !== undefined && !flags.memory) throw new Error("--memory-size needs --memory.");
  return over(config, {
    memory: flags.memory,
    memorySize: flags.memorySize,
    ...processes(config, flags),
    ...accounts(config, flags),
    listen: listeners(config, flags),
    tls: tls(config, flags),
    drainTimeout: flags.drainTimeout,
    log: over(config.log, { level: flags.debug ? "debug" : flags.quiet ? "warn" : undefined }),
    banner: flags.banner,
    passive: over(config.passive, { ports: flags.range, address: flags.natAddress }),
    limits: over(config.limits, {
      connections: flags.maxCons,
      connectionsPerIp: flags.maxConsPerIp,
      loginAttempts: flags.maxLoginAttempts,
      idleTimeout: flags.timeout,
      stallTimeout: flags.timeout,
    }),
    permitForeignAddresses: flags.permitForeignAddresses,
    permitPrivilegedPorts: flags.permitPrivilegedPorts,
    encoding: flags.encoding,
    useLocalTime: flags.useLocaltime,
    zeroCopy: flags.disableSendfile ? false : undefined,
  });
}
