import { createHostLog } from "../log/logger.js";
import { outliveTerminal } from "../log/terminal.js";
import { announce } from "./announce.js";
import type { ServeFlags } from "./flags.js";
import { Host } from "./host.js";
import { planFromFlags } from "./plan-from-flags.js";
import { workerEnvironment } from "./worker-environment.js";

// Under `npm start`, one Ctrl-C arrives twice: from the terminal and from npm.
const SIGNAL_ECHO = 500;

function followSignals(host: Host, starting: Promise<unknown>, firstReloadAsked: Promise<void>): void {
  let firstAt: number | undefined;
  async function stop(signal: string): Promise<void> {
    if (firstAt !== undefined && Date.now() - firstAt < SIGNAL_ECHO) return;
    const drain = firstAt === undefined ? host.plan.drainTimeout : 0;
    firstAt ??= Date.now();
    host.logger.info({ signal }, drain > 0 ? `Stopping; transfers have ${drain / 1000} s to finish` : "Stopping now");
    await starting;
    await host.close(drain).finally(() => process.exit(0));
  }
  // A failure to start is reported by the caller, and a failure to reload by the host.
  for (const signal of ["SIGTERM", "SIGINT"]) process.on(signal, () => void stop(signal).catch(() => {}));
  const reload = () => void starting.then(() => (host.closing ? undefined : host.reload())).catch(() => {});
  void firstReloadAsked.then(() => {
    process.on("SIGHUP", reload);
    reload();
  });
}

export async function serve(
  flags: ServeFlags,
  discardEarlyWorker: () => Promise<void>,
  reloadAsked: Promise<void>,
): Promise<void> {
  outliveTerminal();
  const plan = await planFromFlags(flags);
  if (plan.workers === 0 || Object.keys(workerEnvironment(plan)).length > 0) await discardEarlyWorker();
  const host = new Host(flags, plan, await createHostLog(plan.log));
  const starting = host.start();
  followSignals(host, starting, reloadAsked);
  const { addresses } = await starting;
  announce(host.logger, plan, addresses, host.operator?.admin);
}
