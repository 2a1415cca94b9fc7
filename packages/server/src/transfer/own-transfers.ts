// The data connection, for users' own commands.
import { PassThrough } from "node:stream";
import type { Upload } from "@hawser/fs";
import type { Reply } from "@hawser/protocol";
import type { Consumer, Payload } from "../command.js";
import { checkDataPolicy } from "../access/tls-policy.js";
import type { Session } from "../session/session.js";
import { downloadJob } from "./download.js";
import { runTransfer, type TransferPlan } from "./run-transfer.js";
import { uploadJob } from "./upload.js";

function run(session: Session, plan: TransferPlan): Promise<Reply> {
  checkDataPolicy(session);
  if (session.transfer) throw new Error("A command can run only one transfer at a time.");
  return runTransfer(session, plan).finally(() => session.data.releasePort());
}

export async function sendPayload(
  session: Session,
  payload: Payload | ((signal: AbortSignal) => Payload),
  size?: number,
) {
  return run(session, {
    async open(transfer) {
      const given = typeof payload === "function" ? payload(transfer.signal) : payload;
      const whole = typeof given === "string" ? Buffer.from(given) : given;
      const download = whole instanceof Uint8Array ? { chunks: [whole], size: whole.length } : { chunks: whole, size };
      return downloadJob(session, transfer, download, false);
    },
  });
}

export async function receiveInto(session: Session, consume: Consumer): Promise<Reply> {
  let answer: Reply | undefined | void;
  const complete = await run(session, {
    async open(transfer) {
      const relay = new PassThrough().on("error", () => {});
      // Whatever a consumer leaves unread is dropped.
      const consumed = consume(relay, transfer.signal).finally(() => relay.destroy());
      consumed.catch(() => {});
      const upload: Upload = {
        async write(chunk) {
          await new Promise((resolve) => {
            relay.once("close", resolve).write(chunk, () => resolve(relay.off("close", resolve)));
          });
          if (relay.destroyed) await consumed;
        },
        async commit() {
          relay.end();
          answer = await consumed;
        },
        abort: () => void relay.destroy(new Error("The transfer was aborted.")),
      };
      transfer.signal.addEventListener("abort", () => void upload.abort({ resumable: false }));
      return uploadJob(session, transfer, upload, false, "Ready to receive.");
    },
  });
  return answer ?? complete;
}
