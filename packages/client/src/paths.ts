// Operations on one path that need no data connection.
import { posix } from "node:path";
import { formatTimeValue, parseTimeValue, type Reply } from "@hawser/protocol";
import type { Connection } from "./connection/connection.js";
import { malformed, PermanentError, saysUnknownCommand, unlessRefused } from "./errors.js";

export async function sizeOf(connection: Connection, path: string): Promise<number> {
  // Some servers refuse SIZE in ASCII mode, and others count the converted line ends.
  await connection.setType("I");
  const reply = await connection.control.ask(`SIZE ${path}`);
  const digits = /^\s*(\d{1,16})(\s|$)/.exec(reply.text)?.[1];
  if (digits === undefined) throw malformed(`SIZE ${path}`, reply);
  return Number(digits);
}

export function timeIn(command: string, reply: Reply): Date {
  const time = parseTimeValue(reply.text.trim().split(" ")[0] ?? "");
  if (time === undefined) throw malformed(command, reply);
  return new Date(time);
}

export async function modifiedTime({ control }: Connection, path: string): Promise<Date> {
  return timeIn(`MDTM ${path}`, await control.ask(`MDTM ${path}`));
}

/** MDTM with a time is vsftpd's way. */
export const setTimeCommand = ({ knowledge }: Connection, path: string, time: Date) =>
  `${knowledge.failed.has("MFMT") ? "MDTM" : "MFMT"} ${formatTimeValue(time.getTime())} ${path}`;

/** Whether this reply to a `setTimeCommand` shows that the other way must be tried. */
export function learnsToSetTime({ knowledge }: Connection, command: string, reply: Reply): boolean {
  const unknown = command.startsWith("MFMT") && saysUnknownCommand(reply);
  if (unknown) knowledge.failed.add("MFMT");
  return unknown;
}

export async function setModifiedTime(connection: Connection, path: string, time: Date): Promise<void> {
  if (Number.isNaN(time.getTime())) throw new RangeError("The time is not a valid date.");
  const command = setTimeCommand(connection, path, time);
  try {
    await connection.control.ask(command);
  } catch (error) {
    if (!(error instanceof PermanentError && error.reply && learnsToSetTime(connection, command, error.reply)))
      throw error;
    await setModifiedTime(connection, path, time);
  }
}

export async function isDirectory(connection: Connection, path: string): Promise<boolean> {
  return (await unlessRefused(connection.visit(path, async () => true))) ?? false;
}

export async function makeDirectories(connection: Connection, path: string): Promise<void> {
  const make = () => connection.control.ask(`MKD ${path}`);
  if ((await unlessRefused(make())) || (await isDirectory(connection, path))) return;
  const parent = posix.dirname(path);
  if (parent !== path && parent !== ".") await makeDirectories(connection, parent);
  try {
    await make();
  } catch (error) {
    // Another connection may have made it meanwhile.
    if (!(error instanceof PermanentError) || !(await isDirectory(connection, path))) throw error;
  }
}

export async function renamePath({ control }: Connection, from: string, to: string): Promise<void> {
  await control.ask(`RNFR ${from}`, [3]);
  await control.ask(`RNTO ${to}`);
}

/** Nothing is normalised, since `..` behind a link is the server's to resolve. */
export function joinRemote(directory: string, name: string): string {
  return directory === "" || directory.endsWith("/") ? directory + name : `${directory}/${name}`;
}
