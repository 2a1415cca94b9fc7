import { randomBytes } from "node:crypto";
import { splitPath, type Upload, type WriteOptions } from "@hawser/fs";
import { escapeName, type Reply } from "@hawser/protocol";
import { enforce } from "../hooks.js";
import { openBoundedUpload } from "../limits/bounded-upload.js";
import { reply } from "../replies.js";
import { acknowledge, eventOf } from "../session/changes.js";
import type { Context } from "../session/context.js";
import { downloadJob } from "../transfer/download.js";
import { openInspectedUpload } from "../transfer/inspected-upload.js";
import { runTransfer, type TransferPlan } from "../transfer/run-transfer.js";
import type { Transfer } from "../transfer/transfer.js";
import { uploadJob } from "../transfer/upload.js";
import { defineBuiltIn } from "./command.js";

const OUTCOMES = {
  download: { whole: "fileSent", broken: "incompleteFileSent", message: "Download" },
  upload: { whole: "fileReceived", broken: "incompleteFileReceived", message: "Upload" },
} as const;

function reporter(context: Context, direction: keyof typeof OUTCOMES): TransferPlan["report"] {
  const { session, path } = context;
  const { whole, broken, message } = OUTCOMES[direction];
  return ({ bytes, duration: exact }, failure) => {
    const duration = Math.round(exact);
    session.log("info", { path, bytes, duration, complete: !failure, reason: failure?.text }, message);
    if (!failure) return acknowledge(context, whole, { bytes, duration });
    return session.services.events.emit(broken, { ...eventOf(context), bytes, duration });
  };
}

function openUpload(context: Context, transfer: Transfer, options: WriteOptions): Promise<Upload> {
  const { session, storage, user, path } = context;
  const hook = session.services.settings.hooks?.beforePublish;
  if (!hook) return storage.write(path, options);
  return openInspectedUpload(storage, path, options, async (read) => {
    enforce(await hook({ connection: session.connection, user, path, bytes: transfer.bytes, read }), "beforePublish");
  });
}

function store(context: Context, placement: WriteOptions, announcement = "Ready to receive."): Promise<Reply> {
  const { session, path } = context;
  const { atomic, fsync } = session.services.settings.uploads ?? {};
  const { owner } = session.login.require();
  return runTransfer(session, {
    async open(transfer) {
      [transfer.path, transfer.size] = [path, session.state.announcedSize || undefined];
      const { offset, exclusive } = placement;
      const options = transfer.withSignal({ offset, exclusive, atomic, fsync, owner });
      const upload = await openBoundedUpload(session, path, options, () => openUpload(context, transfer, options));
      return uploadJob(session, transfer, upload, session.state.ascii, announcement);
    },
    report: reporter(context, "upload"),
  });
}

export const retr = defineBuiltIn({
  verb: "RETR",
  argument: "path",
  permission: "r",
  data: "transfer",
  help: "RETR <file>: download a file.",
  run(context) {
    const { session, storage, path } = context;
    return runTransfer(session, {
      async open(transfer) {
        const download = await storage.read(path, transfer.withSignal({ offset: session.state.restartAt }));
        [transfer.path, transfer.size] = [path, download.size];
        return downloadJob(session, transfer, download, session.state.ascii);
      },
      report: reporter(context, "download"),
    });
  },
});

export const stor = defineBuiltIn({
  verb: "STOR",
  argument: "path",
  permission: "w",
  data: "transfer",
  help: "STOR <file>: upload a file.",
  run: (context) => store(context, { offset: context.session.state.restartAt || undefined }),
});

export const appe = defineBuiltIn({
  verb: "APPE",
  argument: "path",
  permission: "a",
  data: "transfer",
  help: "APPE <file>: append to a file.",
  run: (context) =>
    context.session.state.restartAt > 0
      ? reply(450, "Can't APPE while REST request is pending.")
      : store(context, { offset: "end" }),
});

export const stou = defineBuiltIn({
  verb: "STOU",
  locate(text) {
    const stem = text === "" || text.endsWith("/") ? `${text}ftpd` : text;
    return { spelling: `${stem}.${randomBytes(8).toString("hex")}`, argument: text };
  },
  permission: "w",
  data: "transfer",
  help: "STOU [<prefix>]: upload a file under a name that the server picks.",
  async run(context) {
    const { state } = context.session;
    if (state.restartAt > 0) return reply(450, "Can't STOU while REST request is pending.");
    const { parent, name } = splitPath(context.path);
    // RFC 1123, 4.1.2.9 fixes this form.
    return store(
      context,
      { exclusive: true },
      `FILE: ${escapeName(parent === state.directory ? name : context.path, state.codec)}`,
    );
  },
});

export const abor = defineBuiltIn({
  verb: "ABOR",
  argument: "none",
  help: "ABOR: abort the transfer.",
  // The queue has cancelled the transfer already, when this command arrived.
  run({ session: { queue, data, state } }) {
    const { abortedTransfer } = queue;
    queue.abortedTransfer = false;
    data.discard();
    state.restartAt = 0;
    return abortedTransfer ? reply(226, "ABOR command successful.") : reply(225, "No transfer to abort.");
  },
});
