import { setFlagsFromString } from "node:v8";
import { MirrorError, type MirrorOptions } from "@hawser/client";
import { formatSize } from "../quantities.js";
import { reasonOf } from "../system-errors.js";
import { printable } from "../terminal-text.js";
import type { ClientFlags } from "./commands.js";
import { ProgressLine } from "./progress.js";
import { isUrl, withServer } from "./remote.js";

const UNOPTIMISED_START = 10_000;

/** Most mirrors are over before optimised code has earned back the time that compiling it takes. */
function postponeOptimising(): void {
  setFlagsFromString("--no-opt");
  setTimeout(() => setFlagsFromString("--opt"), UNOPTIMISED_START).unref();
}

export async function mirror(from: string, to: string, flags: ClientFlags): Promise<void> {
  if (isUrl(from) === isUrl(to)) throw new Error("Give one local folder and one URL.");
  const { connections, dryRun, rate } = flags;
  const line = new ProgressLine(flags.quiet);
  const positions = new Map<string, number>();
  let moved = 0;
  const showProgress: MirrorOptions["onProgress"] = (progress) => {
    moved += progress.bytes - (positions.get(progress.path) ?? 0);
    positions.set(progress.path, progress.bytes);
    line.show(progress.path, progress, moved);
  };
  const options: MirrorOptions = {
    connections,
    dryRun,
    rate,
    delete: flags.delete,
    blocking: true,
    onProgress: line.enabled ? showProgress : undefined,
    onAction({ action, path }) {
      positions.delete(path);
      if (!dryRun && (action !== "skip" || flags.quiet)) return;
      line.clear();
      if (dryRun) process.stdout.write(`${action} ${printable(path || ".")}\n`);
      else process.stderr.write(`Skipped ${printable(path)}, which is a link or a special file.\n`);
    },
  };
  await withServer(isUrl(from) ? from : to, flags, async (ftp, path, signal) => {
    postponeOptimising();
    const all = { ...options, signal };
    try {
      const done = await (isUrl(from) ? ftp.downloadDirectory(path, to, all) : ftp.uploadDirectory(from, path, all));
      const counts = `${done.copied} copied (${formatSize(done.bytes)}), ${done.unchanged} unchanged, ${done.deleted} deleted`;
      line.finish(dryRun ? `A real run would end with ${counts}` : counts);
    } catch (error) {
      line.clear();
      for (const failure of error instanceof MirrorError ? error.failures.slice(1) : []) {
        process.stderr.write(`hawser: ${printable(`${failure.path}: ${reasonOf(failure.error)}`)}\n`);
      }
      throw error;
    }
  });
}
