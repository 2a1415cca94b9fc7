import { createReadStream } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { BOUNDS } from "@hawser/protocol";

type Login = Partial<Record<"machine" | "login" | "password" | "account", string>>;

export function* loginsIn(text: string): Generator<Login> {
  // The count keeps an open quote from exhausting the stack.
  const token = /\s*(?:"([^"\\]*(?:\\.[^"\\]*){0,999})"|(\S+))/y;
  const next = () => {
    const match = token.exec(text);
    if (!match) token.lastIndex = text.length;
    return match?.[1]?.replace(/\\(.)/g, "$1") ?? match?.[2];
  };
  const skipTo = (end: RegExp) => (token.lastIndex += text.slice(token.lastIndex).search(end));
  let login: Login | undefined;
  for (let word = next(); word !== undefined; word = next()) {
    if (word === "machine" || word === "default") {
      if (login) yield login;
      login = word === "machine" ? { machine: next()?.toLowerCase() ?? "" } : {};
    } else if (word === "login" || word === "password" || word === "account") {
      (login ?? {})[word] = next();
    } else if (word === "macdef") {
      skipTo(/\n\r?\n|$/);
    } else if (word.startsWith("#")) {
      skipTo(/\n|$/);
    }
  }
  if (login) yield login;
}

/** The entry for a host, and for that user if one is named. Only a file that was named has to be readable. */
export async function netrcLogin(file: string | true, host: string, user?: string): Promise<Login | undefined> {
  const path = file === true ? (process.env.NETRC ?? join(homedir(), ".netrc")) : file;
  const bytes = await buffer(createReadStream(path, { end: BOUNDS.configurationSize })).catch(
    (error: NodeJS.ErrnoException) => {
      // After a change of user, HOME may still be another account's.
      if (file === true && ["ENOENT", "ENOTDIR", "EACCES"].includes(error.code ?? "")) return Buffer.alloc(0);
      throw error;
    },
  );
  if (bytes.length > BOUNDS.configurationSize) {
    throw new RangeError(`${path} is larger than ${BOUNDS.configurationSize / 2 ** 20} MiB.`);
  }
  const text = new TextDecoder(bytes[0] === 0xff ? "utf-16le" : "utf-8").decode(bytes);
  const logins = [...loginsIn(text)].filter(({ login }) => user === undefined || (login ?? user) === user);
  return (
    logins.find(({ machine }) => machine === host.toLowerCase()) ?? logins.find(({ machine }) => machine === undefined)
  );
}
