import { dirname, resolve } from "node:path";
import * as z from "zod";
import { openConfig } from "../config/load-config.js";
import { hostPath, quoted } from "../config/schema/values.js";
import { reasonOf } from "../system-errors.js";
import { printable } from "../terminal-text.js";
import type { EventFlags } from "./commands.js";
import { Failures, MAX_LISTED } from "./outbox/failures.js";
import { outboxFolder, readProgress } from "./outbox/format.js";

const print = (line: string) => void process.stdout.write(`${printable(line)}\n`);

async function withFailures<T>(config: string, work: (failures: Failures) => Promise<T>): Promise<T> {
  // Only this key is read, so the server's secrets need not be in the environment.
  const keys = z.object({ stateDir: hostPath(dirname(resolve(config))) });
  const folder = outboxFolder((await openConfig(config)).read(keys).stateDir);
  try {
    // It refuses a format that this version does not know.
    await readProgress(folder);
    return await work(new Failures(folder));
  } catch (error) {
    throw new Error(`Cannot use the outbox ${folder}: ${reasonOf(error)}.`, { cause: error });
  }
}

export async function listFailed({ config, json }: EventFlags): Promise<void> {
  const [listed, { failed }] = await withFailures(config, (kept) => Promise.all([kept.list(), kept.count()]));
  if (failed > MAX_LISTED) process.stderr.write(`hawser: These are ${listed.length} of ${failed} failed events.\n`);
  if (json) return print(JSON.stringify(listed));
  if (listed.length === 0) print("No event has failed.");
  for (const { event, error, attempts, failedAt } of listed) {
    print([event.id, failedAt, event.type, event.user, event.path, `attempt ${attempts}: ${error}`].join("  "));
  }
}

export async function retryFailed(id: string | undefined, { config }: EventFlags): Promise<void> {
  const count = await withFailures(config, (failures) => failures.retry(id));
  if (id !== undefined && count === 0) throw new Error(`No failed event has the id ${quoted(id)}.`);
  print(count === 0 ? "No event has failed." : `${count} ${count === 1 ? "event" : "events"} will be sent again.`);
}
