import { checkHost, startHost } from "@hawser/host";
import { say, warn } from "../output.js";
import type { ServeFlags } from "./flags.js";
import { withFlags } from "./overrides.js";

// Long enough for the last lines to be written.
const EXIT_WAIT = 500;

/** A plug-in's timer or socket would keep the process alive. */
const exitSoon = () => void setTimeout(() => process.exit(), EXIT_WAIT).unref();

export async function serve(flags: ServeFlags): Promise<void> {
  try {
    await startHost(flags.config ?? {}, { amend: (config) => withFlags(config, flags), handleSignals: true });
  } catch (error) {
    exitSoon();
    throw error;
  }
}

export async function check(config: string): Promise<void> {
  const { warnings } = await checkHost(config).finally(exitSoon);
  for (const warning of warnings) warn(warning);
  say(`${config} is valid.`);
}
