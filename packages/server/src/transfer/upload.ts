import { setImmediate as nextTurn, setTimeout as delay } from "node:timers/promises";
import { toStorageError, type Upload } from "@hawser/fs";
import { transferCalls } from "@hawser/native";
import { fromNetworkLineEnds } from "@hawser/protocol";
import type { DataConnection } from "../data/data-connection.js";
import { Throttle } from "../limits/throttle.js";
import { ReplyError } from "../replies.js";
import type { Session } from "../session/session.js";
import { inflated } from "./compression.js";
import { receiveIntoFile } from "./receive-file.js";
import type { Job } from "./run-transfer.js";
import type { Transfer } from "./transfer.js";

const MAX_GRACE = 20;
const GRACE_SHARE = 1 / 100;

async function* arriving(connection: DataConnection, transfer: Transfer): AsyncGenerator<Uint8Array> {
  while (await connection.readable()) {
    const chunk = connection.take(transfer.batch);
    yield chunk;
    await transfer.advance(chunk.length);
  }
}

async function receiveChunks(upload: Upload, chunks: AsyncIterable<Uint8Array>, ascii: boolean): Promise<void> {
  const lineEnds = ascii ? fromNetworkLineEnds() : undefined;
  for await (const chunk of chunks) await upload.write(lineEnds?.convert(chunk) ?? chunk);
  const rest = lineEnds?.flush();
  if (rest?.length) await upload.write(rest);
}

/**
 * When a client dies, its data connection ends just as it does after a whole file. Only the control connection,
 * which closes a moment before or after, tells the two apart. That moment is waited for where it costs next to
 * nothing: in proportion to how long the upload took, and to how long it had been silent.
 */
async function checkClientLives(session: Session, transfer: Transfer, silence: number): Promise<void> {
  const grace = Math.min(MAX_GRACE, silence + transfer.duration * GRACE_SHARE);
  if (grace >= 1) await delay(grace);
  if (!session.control.readNow()) {
    // The first turn ends the poll that saw the data end, and the second polls again.
    await nextTurn();
    await nextTurn();
  }
  if (session.deserted) throw new ReplyError(426, "The control connection was lost; transfer aborted.");
}

/** Receives into a destination by the fastest way that it and the connection allow. */
export function uploadJob(
  session: Session,
  transfer: Transfer,
  upload: Upload,
  ascii: boolean,
  announcement: string,
): Job {
  const { settings, farewells } = session.services;
  const { file } = upload;
  transfer.receiving = true;
  transfer.throttle = Throttle.for(session, "upload");

  async function receive(connection: DataConnection): Promise<void> {
    if (session.state.compressed) {
      // Some clients send nothing at all for an empty file.
      if (await connection.readable()) await receiveChunks(upload, inflated(arriving(connection, transfer)), ascii);
      return;
    }
    if (!file || ascii || transfer.throttle) return receiveChunks(upload, arriving(connection, transfer), ascii);
    const calls = settings.zeroCopy === false || connection.encrypted ? undefined : transferCalls();
    return receiveIntoFile(upload, file, connection, transfer, calls).catch((error: unknown) => {
      throw error instanceof ReplyError ? error : toStorageError(error);
    });
  }

  return {
    announcement,
    async move(connection) {
      await receive(connection);
      connection.finishReceiving(farewells);
      await transfer.advance(0);
      await checkClientLives(session, transfer, connection.lastWait);
    },
    complete: () => upload.commit(),
    // After a storage's failure, what it holds is suspect, and on a full disk it is in the way.
    abandon: (error) => upload.abort({ resumable: error instanceof ReplyError }),
  };
}
