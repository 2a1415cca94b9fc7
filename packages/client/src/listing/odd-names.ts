import { posix } from "node:path";
import type { Connection } from "../connection/connection.js";
import type { Runner } from "../connection/runner.js";
import { ignore } from "../connection/waiting.js";
import { FtpError, unlessRefused } from "../errors.js";
import { folderOf, joinRemote } from "../remote/paths.js";
import { temporaryName } from "../temporary-names.js";
import { exchange } from "../transfer/exchange.js";
import { publishesWhole } from "../transfer/upload.js";
import { entriesOf } from "./entries.js";
import { fetchListing } from "./fetch.js";

const ODD_CHARACTERS = /[\x01-\x09\x0b\x0c\x0e-\x1f\x7f]|\s+$/g;

/**
 * Pure-FTPd stores `a ` as `a_`, and others store it as `a`, without a word. That would replace another file, so an empty
 * file with the same odd characters goes first. Throws if its name is not kept.
 */
export async function checkNameIsKept(runner: Runner, path: string, signal: AbortSignal | undefined): Promise<void> {
  const odd = posix.basename(path).match(ODD_CHARACTERS)?.join("");
  if (odd === undefined || publishesWhole(runner)) return;
  const [folder, stem] = [folderOf(path), temporaryName("upload")];
  async function storedName(connection: Connection): Promise<string | undefined> {
    const names = async () => {
      const listing = await fetchListing(connection, { directory: folder || undefined, signal });
      return entriesOf(listing, "").entries.map(({ name }) => name);
    };
    // Where nothing can be listed, the trial would only leave a file behind.
    await names();
    const trial = joinRemote(folder, stem + odd);
    await exchange(connection, { command: `STOR ${trial}`, signal, move: (link) => link.end() });
    try {
      return (await names()).find((name) => name.startsWith(stem));
    } finally {
      await connection.control.ask(`DELE ${trial}`).catch(ignore);
    }
  }
  const stored = await unlessRefused(runner.run(storedName, { signal, needs: "whole connection" }));
  if (stored !== undefined && stored !== stem + odd) {
    const message = "The server would store it under another name, because of a control character or a final space.";
    throw new FtpError(message, { code: "ERR_NAME_CHANGED" });
  }
}
