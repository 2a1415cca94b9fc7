import type { Reply } from "@hawser/protocol";
import type { ChangeEvent, ServerEvents } from "./events.js";
import type { Context } from "./session/context.js";

type Details<Type extends ChangeEvent["type"]> = Omit<ServerEvents[Type], keyof ServerEvents["fileDeleted"]>;

export function eventOf({ session, user, path }: Context): ServerEvents["fileDeleted"] {
  return { connection: session.id, address: session.address, user: user.name, path };
}

/** Tells the hook and the listeners of a success. The client's reply waits for the hook. */
export function acknowledge<Type extends ChangeEvent["type"]>(
  context: Context,
  type: Type,
  details: Details<Type>,
): Promise<void> | undefined {
  const { events, settings } = context.session.services;
  if (!settings.hooks?.beforeAcknowledge && !events.isHeard(type)) return undefined;
  const event = { ...eventOf(context), ...details } as ServerEvents[Type];
  const record = async () => settings.hooks?.beforeAcknowledge?.({ type, ...event } as ChangeEvent);
  return record().finally(() => events.emit(type, event));
}

/** Logs how a file's transfer has ended, and raises its event. */
export function reportTransfer(
  context: Context,
  success: "fileSent" | "fileReceived" | "unconfirmedFileReceived",
  { bytes, duration: exact }: { readonly bytes: number; readonly duration: number },
  failure: Reply | undefined,
): Promise<void> | void {
  const { session, path } = context;
  const [duration, isDownload] = [Math.round(exact), success === "fileSent"];
  const unconfirmed = success === "unconfirmedFileReceived" || undefined;
  const fields = { path, bytes, duration, complete: !failure, unconfirmed, reason: failure?.text };
  session.log("info", fields, isDownload ? "Download" : "Upload");
  if (!failure) return acknowledge(context, success, { bytes, duration });
  const event = { ...eventOf(context), bytes, duration };
  return session.services.events.emit(isDownload ? "incompleteFileSent" : "incompleteFileReceived", event);
}
