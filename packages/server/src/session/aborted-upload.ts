import { toStorageError } from "@hawser/fs";
import { ReplyError } from "../replies.js";
import { reportTransfer } from "../changes.js";
import { Context } from "./context.js";
import type { AbortedUpload } from "../uploads/resume-points.js";
import type { Session } from "./session.js";
import { openUpload, writeOptions } from "../uploads/open-upload.js";
import { partSizeAt } from "../uploads/resuming.js";
import { commitUnconfirmed, warnOfPart } from "../uploads/unconfirmed.js";

/**
 * For when a login ends. ffmpeg seeks by ABOR. For some formats its last steps are to patch the header, seek to the
 * end and hang up, and that file is as whole as any other of its own.
 */
export async function settleAborted(
  session: Session,
  { path, pin, id, length, patched }: AbortedUpload,
): Promise<void> {
  const context = new Context(
    session,
    "",
    path,
    undefined,
    session.login.require().user.overrides?.length ? pin : undefined,
  );
  const [started, size] = [performance.now(), await partSizeAt(context)];
  const isUnchanged = size !== undefined && size >= length - 1 && size <= length && length > 0;
  if (!isUnchanged) return;
  if (!patched || !session.deserted || session.waitsForReplies) {
    return warnOfPart(context, "The client aborted the upload and left.");
  }
  try {
    const options = writeOptions(session, { offset: length, resumes: { of: "part", size: length, id } });
    const event = await commitUnconfirmed(context, await openUpload(context, options, () => 0), true);
    await reportTransfer(context, event, { bytes: 0, duration: performance.now() - started }, undefined);
  } catch (error) {
    if (!(error instanceof ReplyError || toStorageError(error).kind === "invalid-offset")) throw error;
  }
}
