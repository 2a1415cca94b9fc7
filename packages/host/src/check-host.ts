import { localState } from "@hawser/server";
import { checkQueue } from "../events/settings.js";
import { buildServer } from "../serve/build-server.js";
import { storages } from "../serve/storages.js";
import { planFromFlags } from "../serve/plan-from-flags.js";
import { printable } from "../terminal-text.js";

/** Does all that start-up does short of writing and listening. */
export async function check(config: string): Promise<void> {
  const plan = await planFromFlags({ config }, { dryRun: true });
  checkQueue(plan.host.events ?? {}, plan.host.redis);
  const logger = { debug() {}, info() {}, warn() {}, error() {} };
  await buildServer(plan, {
    logger,
    sharedState: localState(),
    storage: storages(plan.memory),
    tell: async () => {},
  }).server.close();
  for (const warning of plan.warnings) process.stderr.write(`hawser: warning: ${printable(warning)}\n`);
  process.stdout.write(`${printable(config)} is valid.\n`);
}
