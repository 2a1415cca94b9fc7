import { posix } from "node:path";
import { Readable } from "node:stream";
import { parseListing } from "@hawser/protocol";
import type { Connection } from "./connection/connection.js";
import type { Runner } from "./connection/runner.js";
import { ignore } from "./connection/waiting.js";
import { ConnectionError, FtpError, isRefusal } from "./errors.js";
import { fetchLines } from "./listing/fetch.js";
import { stat } from "./listing/list.js";
import { checkNameIsKept } from "./listing/odd-names.js";
import { AtomicUploader } from "./transfer/atomic-upload.js";
import type { TransferOptions, TransferResult } from "./transfer/meter.js";
import type { Source } from "./transfer/sources.js";
import { publishesWhole } from "./transfer/upload.js";

export interface UploadOptions extends TransferOptions {
  /** Upload to a temporary name and rename it, so that nobody sees half a file and a failure leaves the old one. */
  readonly atomic?: boolean;
  /** Told if the server does not allow that, and the file is written in place. */
  readonly onWarning?: (message: string) => void;
}

const unlessDeclined = (error: unknown) => {
  if (!(error instanceof FtpError) || error instanceof ConnectionError) throw error;
};

/** SIZE comes first, since `stat` may have to list a large directory. MLST may follow a link, where LIST shows it. */
async function oldFile(connection: Connection, path: string) {
  const refusal = await connection.control.ask(`SIZE ${path}`).then(ignore, (error: unknown) => error);
  if (isRefusal(refusal) && refusal.code === 550) return undefined;
  const listed = await fetchLines(connection, `LIST ${path.startsWith("/") ? "" : "./"}${path}`).catch(unlessDeclined);
  const entry = parseListing(listed?.lines ?? []).find(
    ({ file }) => file && posix.basename(file.name) === posix.basename(path),
  );
  return entry?.file ?? stat(connection, path).catch(unlessDeclined);
}

/** A rename puts a new file in the old one's place. So the mode is carried over, and a link is written through instead. */
export async function uploadAtomically(
  runner: Runner,
  source: Source,
  path: string,
  options: UploadOptions,
): Promise<TransferResult> {
  const { offset, signal, onWarning } = options;
  if (offset) throw new RangeError("An upload from an offset continues a file in place, so it cannot be atomic.");
  // It may fail before it is read. Reading it then reports that.
  if (source instanceof Readable) source.on("error", ignore);
  await checkNameIsKept(runner, path, signal);
  const ask = async (connection: Connection) => connection.setType("I").then(() => oldFile(connection, path));
  const old = publishesWhole(runner) ? undefined : await runner.run(ask, { signal });
  const [mode, inPlace] = [old?.type === "file" ? old.mode : undefined, old ? old.type !== "file" : false];
  return new AtomicUploader(runner, onWarning).upload({ ...options, source, path, mode, inPlace });
}
