import { loginSources } from "../serve/login-sources.js";
import { planFromFlags } from "../serve/plan-from-flags.js";
import { printable } from "../terminal-text.js";

/** Does all that start-up does short of writing and listening. */
export async function check(config: string): Promise<void> {
  const plan = await planFromFlags({ config }, { dryRun: true });
  loginSources(plan);
  for (const warning of plan.warnings) process.stderr.write(`hawser: warning: ${printable(warning)}\n`);
  process.stdout.write(`${printable(config)} is valid.\n`);
}
