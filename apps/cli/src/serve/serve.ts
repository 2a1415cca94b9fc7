import { startCluster, type Cluster } from "@hawser/cluster";
import type { Logger } from "pino";
import { createLogger } from "../log/logger.js";
import { reasonOf } from "../system-errors.js";
import { announce } from "./announce.js";
import { buildServer } from "./build-server.js";
import type { ServeFlags } from "./flags.js";
import { planFromFlags } from "./plan-from-flags.js";
import type { Plan } from "./plan.js";
import { dropPrivileges } from "./privileges.js";

// Under `npm start`, one Ctrl-C arrives twice: from the terminal and from npm.
const SIGNAL_ECHO = 500;
const LISTEN_ERRORS = /^(EADDRINUSE|EADDRNOTAVAIL|EACCES|EAFNOSUPPORT|ENOTFOUND|EAI_\w+)$/;

type Running = Pick<Cluster<Plan>, "addresses" | "close" | "update">;

async function startHere(plan: Plan, logger: Logger): Promise<Running> {
  const { server, update } = buildServer(plan, logger);
  const addresses = [];
  try {
    for (const options of plan.listen) addresses.push(await server.listen(options));
    if (plan.runAs) dropPrivileges(plan.runAs);
  } catch (error) {
    await server.close();
    throw error;
  }
  return { addresses, close: (options) => server.close(options), update: async (next) => update(next) };
}

async function start(plan: Plan, logger: Logger): Promise<Running> {
  const { workers, listen } = plan;
  try {
    if (workers === 0) return await startHere(plan, logger);
    return await startCluster({
      module: new URL("server-module.js", import.meta.url),
      data: plan,
      workers,
      listen,
      logger,
    });
  } catch (error) {
    const { code = "", address, port } = error as { code?: string; address?: string | null; port?: number };
    if (!LISTEN_ERRORS.test(code)) throw error;
    const where =
      port === undefined ? listen.map(({ host }) => host).join(", ") : `${address ? `${address} ` : ""}port ${port}`;
    throw new Error(`Cannot listen on ${where}: ${port === undefined ? "no such address" : reasonOf(error)}.`, {
      cause: error,
    });
  }
}

function stopOnSignals(starting: Promise<Running>, drain: number, logger: Logger): void {
  let firstAt: number | undefined;
  async function stop(signal: string): Promise<void> {
    if (firstAt !== undefined && Date.now() - firstAt < SIGNAL_ECHO) return;
    const patient = firstAt === undefined;
    firstAt ??= Date.now();
    logger.info({ signal }, patient ? `Stopping; transfers have ${drain / 1000} s to finish` : "Stopping now");
    await (await starting).close({ drain: patient ? drain : 0 });
    process.exit(0);
  }
  // A failure to start is reported by the caller.
  for (const signal of ["SIGTERM", "SIGINT"]) process.on(signal, () => void stop(signal).catch(() => {}));
}

export async function serve(flags: ServeFlags): Promise<void> {
  const plan = await planFromFlags(flags);
  const logger = await createLogger(plan.log);
  const starting = start(plan, logger);
  stopOnSignals(starting, plan.drainTimeout, logger);
  const running = await starting;
  announce(logger, plan, running.addresses);
  if (plan.usersFile) {
    const { watchUsers } = await import("../users/watch-users.js");
    void watchUsers(plan, logger, (next) => running.update(next));
  }
}
