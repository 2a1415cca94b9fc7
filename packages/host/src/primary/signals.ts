import type { Primary } from "./primary.js";

// Under `npm start`, one Ctrl-C arrives twice: from the terminal and from npm.
const SIGNAL_ECHO = 500;

export function followSignals(host: Primary, starting: Promise<unknown>, firstReloadAsked: Promise<void>): void {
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
