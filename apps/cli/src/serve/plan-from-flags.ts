import { statSync } from "node:fs";
import { availableParallelism } from "node:os";
import { resolve } from "node:path";
import { reasonOf } from "../system-errors.js";
import { loadCertificate, selfSignedCertificate } from "./certificates.js";
import type { ServeFlags } from "./flags.js";
import type { Plan } from "./plan.js";

function sharedFolder(directory: string): string {
  try {
    if (!statSync(directory).isDirectory()) throw new Error("not a directory");
    return resolve(directory);
  } catch (error) {
    throw new Error(`Cannot share ${directory}: ${reasonOf(error)}.`, { cause: error });
  }
}

function accounts({
  username,
  password,
  write,
  memory,
  directory = ".",
}: ServeFlags): Pick<Plan, "users" | "anonymous"> {
  const account = { home: memory ? undefined : sharedFolder(directory), permissions: write ? "elradfmwMT" : "elr" };
  if (username === undefined && password === undefined) return { users: [], anonymous: account };
  if (!username || !password) throw new Error("--username and --password go together, and neither may be empty.");
  return { users: [{ name: username, password, ...account }] };
}

async function tls(flags: ServeFlags): Promise<Plan["tls"]> {
  const { certfile, keyfile, tlsControlRequired: requireControl, tlsDataRequired: requireData } = flags;
  if (!(flags.tls ?? flags.implicitTls ?? certfile ?? keyfile ?? requireControl ?? requireData)) return undefined;
  const certificate = certfile ?? keyfile;
  const material = certificate === undefined ? await selfSignedCertificate() : loadCertificate(certificate, keyfile);
  return { ...material, requireControl, requireData };
}

function workerCount({ workers, concurrency, memory }: ServeFlags): number {
  if (!memory && concurrency !== "async") return workers ?? availableParallelism();
  if (workers === undefined || workers === 1) return 0;
  throw new Error(
    `${memory ? "--memory" : "--concurrency async"} runs one process, so it cannot have ${workers} workers.`,
  );
}

export async function planFromFlags(flags: ServeFlags): Promise<Plan> {
  return {
    listen: [{ host: flags.interface || undefined, port: flags.port, implicitTls: flags.implicitTls }],
    workers: workerCount(flags),
    drainTimeout: flags.drainTimeout ?? 30_000,
    memory: flags.memory ?? false,
    ...accounts(flags),
    tls: await tls(flags),
    log: { level: flags.debug ? "debug" : flags.quiet ? "warn" : "info" },
    server: {
      banner: flags.banner,
      passive: { ports: flags.range, address: flags.natAddress },
      limits: {
        connections: flags.maxCons,
        connectionsPerIp: flags.maxConsPerIp,
        loginAttempts: flags.maxLoginAttempts,
        idleTimeout: flags.timeout,
        stallTimeout: flags.timeout,
      },
      permitForeignAddresses: flags.permitForeignAddresses,
      permitPrivilegedPorts: flags.permitPrivilegedPorts,
      encoding: flags.encoding,
      useLocalTime: flags.useLocaltime,
      zeroCopy: !flags.disableSendfile,
    },
  };
}
