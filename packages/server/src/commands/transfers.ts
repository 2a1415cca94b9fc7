import { reply } from "../replies.js";
import { reportTransfer } from "../changes.js";
import { downloadJob } from "../transfer/download.js";
import { NOT_PREPARED, runTransfer } from "../transfer/run-transfer.js";
import { checkDownloadAfterSize, checkTextOffsetInFile } from "../uploads/resuming.js";
import { statFile } from "../storage/stat-file.js";
import { defineBuiltIn } from "../command.js";

export const retr = defineBuiltIn({
  verb: "RETR",
  argument: "path",
  permission: "r",
  data: "transfer",
  help: "RETR <file>: download a file.",
  run(context) {
    const { session, storage, path } = context;
    const { restartAt: offset = 0 } = session.state;
    if (offset > 0 && !session.data.prepared) {
      return statFile(storage, path).then(({ size }) =>
        offset > size ? reply(554, `The file holds only ${size} bytes.`) : NOT_PREPARED,
      );
    }
    return runTransfer(session, {
      async open(transfer) {
        checkDownloadAfterSize(context);
        if (offset > 0 && session.convertsLineEnds) await checkTextOffsetInFile(context, offset);
        const download = await storage.read(path, transfer.withSignal({ offset }));
        [transfer.path, transfer.size] = [path, download.size];
        return downloadJob(session, transfer, download, session.convertsLineEnds);
      },
      report: (transfer, failure) => reportTransfer(context, "fileSent", transfer, failure),
    });
  },
});

export const abor = defineBuiltIn({
  verb: "ABOR",
  argument: "none",
  help: "ABOR: abort the transfer.",
  // The queue has told the transfer already, when this command arrived.
  run({ session: { queue, data, state } }) {
    const { abortedTransfer } = queue;
    queue.abortedTransfer = false;
    data.discard();
    state.restartAt = undefined;
    return abortedTransfer ? reply(226, "ABOR command successful.") : reply(225, "No transfer to abort.");
  },
});
