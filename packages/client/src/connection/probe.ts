import type { Reply } from "@hawser/protocol";
import type { Connection } from "./connection.js";
import { ignore, within } from "./waiting.js";

// A server that runs commands at the same time answers the last first, since only that needs no disk.
const PROBE = ["CWD .", "MDTM .", "PWD"];
const LEAST_WAIT = 1000;

/** Finds out whether the server answers commands that come in one write, all of them and in order. */
export async function probeBatching({ control, knowledge, settings }: Connection): Promise<void> {
  if (knowledge.batches !== undefined) return;
  knowledge.batches = false;
  const replies: Reply[] = [];
  const start = performance.now();
  let begin = ignore;
  const begun = new Promise<void>((resolve) => (begin = resolve));
  const all = new Promise<void>((resolve, fail) => {
    function take(reply: Reply): boolean {
      begin();
      if (reply.code >= 200) replies.push(reply);
      if (replies.length === PROBE.length) resolve();
      return replies.length === PROBE.length;
    }
    control.submit({ lines: PROBE, timeout: settings.timeout, waits: true, blocks: true, take, fail });
  });
  await Promise.race([begun, all]);
  await within(all, Math.min(settings.timeout / 2, LEAST_WAIT + 2 * (performance.now() - start)), "").catch(ignore);
  if (replies.length < PROBE.length) {
    control.requests.forgetSent();
    return control.resynchronise();
  }
  knowledge.batches = replies[0]?.code === 250 && replies[2]?.code === 257;
}
