import { formatTimeValue, parseTimeValue } from "@hawser/protocol";
import type { Connection } from "../connection/connection.js";
import { ifKnown, isRefusal, isUnknownCommand, malformed } from "../errors.js";
import { factsOf, sizeOf } from "./paths.js";

export async function modifiedTime({ control }: Connection, path: string): Promise<Date> {
  const reply = await control.ask(`MDTM ${path}`);
  const time = parseTimeValue(reply.text.trim().split(" ")[0] ?? "");
  if (time === undefined) throw malformed(`MDTM ${path}`, reply);
  return new Date(time);
}

export async function setModifiedTime({ control, knowledge }: Connection, path: string, time: Date): Promise<void> {
  if (Number.isNaN(time.getTime())) throw new RangeError("The time is not a valid date.");
  const argument = `${formatTimeValue(time.getTime())} ${path}`;
  try {
    if (!knowledge.failed.has("MFMT")) return void (await control.ask(`MFMT ${argument}`));
  } catch (error) {
    if (!isUnknownCommand(error)) throw error;
    knowledge.failed.add("MFMT");
  }
  // vsftpd's way.
  await control.ask(`MDTM ${argument}`);
}

/** `false` if the server refuses. One that knows neither command is not asked again. */
export async function trySetTime(connection: Connection, path: string, time: Date): Promise<boolean> {
  const { failed } = connection.knowledge;
  if (failed.has("MDTM time")) return false;
  try {
    await setModifiedTime(connection, path, time);
    return true;
  } catch (error) {
    if (!isRefusal(error)) throw error;
    if (isUnknownCommand(error)) failed.add("MDTM time");
    return false;
  }
}

/** A file's size and time, as far as the server tells them. MLST comes first, since SIZE may describe an unfinished upload. */
export async function sizeAndTime(connection: Connection, path: string): Promise<{ size?: number; modified?: Date }> {
  const facts = await ifKnown(factsOf(connection, path));
  const file = facts?.type === "file" ? facts : undefined;
  const size = file?.size ?? (await ifKnown(sizeOf(connection, path)));
  return { size, modified: file?.modified ?? (await ifKnown(modifiedTime(connection, path))) };
}
