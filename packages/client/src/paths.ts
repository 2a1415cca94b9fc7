// Operations on one path that need no data connection.
import { posix } from "node:path";
import { formatTimeValue, parseTimeValue } from "@hawser/protocol";
import type { Connection } from "./connection/connection.js";
import { isUnknownCommand, malformed, PermanentError, unlessRefused } from "./errors.js";

export async function sizeOf(connection: Connection, path: string): Promise<number> {
  // Some servers refuse SIZE in ASCII mode, and others count the converted line ends.
  await connection.setType("I");
  const reply = await connection.control.ask(`SIZE ${path}`);
  const digits = /^\s*(\d{1,16})(\s|$)/.exec(reply.text)?.[1];
  if (digits === undefined) throw malformed(`SIZE ${path}`, reply);
  return Number(digits);
}

export async function modifiedTime({ control }: Connection, path: string): Promise<Date> {
  const reply = await control.ask(`MDTM ${path}`);
  const time = parseTimeValue(reply.text.trim().split(" ")[0] ?? "");
  if (time === undefined) throw malformed(`MDTM ${path}`, reply);
  return new Date(time);
}

export async function setModifiedTime({ control, knowledge }: Connection, path: string, time: Date): Promise<void> {
  if (Number.isNaN(time.getTime())) throw new RangeError("The time is not a valid date.");
  const rest = `${formatTimeValue(time.getTime())} ${path}`;
  if (!knowledge.failed.has("MFMT")) {
    try {
      return void (await control.ask(`MFMT ${rest}`));
    } catch (error) {
      if (!isUnknownCommand(error)) throw error;
      knowledge.failed.add("MFMT");
    }
  }
  // vsftpd's way.
  await control.ask(`MDTM ${rest}`);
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
