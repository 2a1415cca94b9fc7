// The data connection has ended cleanly and the control connection is gone. A killed client looks like this, and so
// does ffmpeg after every file.
import { toStorageError, type Upload } from "@hawser/fs";
import { ReplyError } from "../replies.js";
import type { Context } from "../session/context.js";
import { partSizeAt } from "./resuming.js";
import { uploadSettings } from "./settings.js";

/** Silent if the storage has kept nothing. */
export async function warnOfPart(context: Context, reason: string): Promise<void> {
  const { session, path } = context;
  if (!session.logs("warn") || (await partSizeAt(context)?.catch(() => undefined)) === undefined) return;
  session.log(
    "warn",
    { path, reason },
    "An unfinished upload is held back as a hidden part; uploads.atomic: false would show it",
  );
}

async function replacesConfirmedFile({ storage, path }: Context): Promise<boolean> {
  try {
    const { type, unconfirmed } = await storage.stat(path);
    return type !== "directory" && !unconfirmed;
  } catch (error) {
    return toStorageError(error).kind !== "not-found";
  }
}

/** Publishes or holds back, as `uploads.unconfirmed` says. Resolves to the event, or throws the reply. */
export async function commitUnconfirmed(context: Context, upload: Upload, isHidden: boolean) {
  const { session, path } = context;
  const policy = uploadSettings(session).unconfirmed;
  if (policy === "publish") return Promise.resolve(upload.commit()).then(() => "fileReceived" as const);
  let why = policy === "hold" ? "uploads.unconfirmed is hold" : "it would replace a confirmed file";
  // Asked here too, for a storage that does not know the option.
  if (policy === "hold" || (isHidden && (await replacesConfirmedFile(context)))) {
    await upload.abort({ resumable: true, mayBeWhole: true });
  } else {
    try {
      await upload.commit({ unconfirmed: true });
      return "unconfirmedFileReceived" as const;
    } catch (error) {
      const { kind } = toStorageError(error);
      if (kind === "unsupported") why = "the storage takes only confirmed uploads";
      else if (kind !== "exists") throw error;
    }
  }
  const reason = `The client hung up without waiting for the reply, and ${why}.`;
  const message = "An unconfirmed upload was not published; uploads.unconfirmed: publish would change that";
  if (isHidden) session.log("warn", { path, reason }, message);
  throw new ReplyError(426, reason);
}
