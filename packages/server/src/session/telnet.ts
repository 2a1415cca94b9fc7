// Telnet sends the byte 0xFF twice (RFC 854). In cp1251 that byte is the letter "я". lftp doubles it, and curl, ftplib
// and FileZilla do not, so each connection finds out which kind its client is.
import { utf8 } from "@hawser/protocol";
import type { Session } from "./session.js";

const PAIR = "\xff\xff";
// The only place where words hold the letter twice: the Russian endings "няя", "ляя" and "ряя".
const WORD_ENDING = /[\xed\xeb\xf0]\xff\xff(?![\xc0-\xff])/g;

export function doubled(bytes: Buffer): Buffer {
  return Buffer.from(bytes.toString("latin1").replaceAll("\xff", PAIR), "latin1");
}

/** A command's argument as it was typed. `namesFile` says whether the text, as it came, names something that exists. */
export function asTyped(session: Session, text: string, namesFile: () => Promise<boolean>): string | Promise<string> {
  const { control } = session;
  const { codec } = session.state;
  if (control.doublesFF === false || (codec === utf8 && text.isWellFormed())) return text;
  const bytes = codec.encode(text).toString("latin1");
  if (bytes.replaceAll(PAIR, "").includes("\xff")) control.doublesFF = false;
  if (control.doublesFF === false || !bytes.includes(PAIR)) return text;

  const halved = codec.decode(Buffer.from(bytes.replaceAll(PAIR, "\xff"), "latin1"));
  if (control.doublesFF) return halved;
  if (!bytes.replace(WORD_ENDING, "").includes(PAIR)) return text;
  return namesFile().then((exists) => {
    control.doublesFF = !exists;
    return exists ? text : halved;
  });
}
