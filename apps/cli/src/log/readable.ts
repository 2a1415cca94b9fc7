import type { DestinationStream } from "pino";
import { isColorSupported, prettyFactory } from "pino-pretty";
import { printable } from "../terminal-text.js";

// Objects and text with spaces are quoted, so that a client's text cannot pose as another field.
const shown = (value: unknown) =>
  typeof value === "string" && /^[^\s"=]+$/.test(value) ? value : JSON.stringify(value);

function describe(record: Record<string, unknown>): string {
  const {
    level: _level,
    time: _time,
    pid: _pid,
    hostname: _hostname,
    msg,
    startup,
    connection,
    address,
    user,
    ...rest
  } = record;
  // These say in words all that their fields hold.
  if (startup) return printable(String(msg));
  const who = [connection, address, user].filter((part) => part !== undefined).map(shown);
  const fields = Object.entries(rest).map(([name, value]) => `${name}=${shown(value)}`);
  return printable([...(who.length > 0 ? [`[${who.join(" ")}]`] : []), String(msg), ...fields].join(" "));
}

/** Turns pino's JSON into one line for people each. */
export function readableLines(output: DestinationStream): DestinationStream {
  const format = prettyFactory({
    colorize: isColorSupported,
    translateTime: "SYS:yyyy-mm-dd HH:MM:ss",
    ignore: "pid,hostname",
    hideObject: true,
    messageFormat: describe,
  });
  return { write: (line) => output.write(format(line)) };
}
