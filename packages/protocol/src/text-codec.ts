import { createRequire } from "node:module";
import type iconvLite from "iconv-lite";
import { decodeUtf8, encodeAroundEscapes, encodeUtf8, escapeByte, hasEscapedBytes } from "./lossless-utf8.js";

/** Converts between text and a connection's bytes. Any bytes survive decoding and encoding again. */
export interface TextCodec {
  decode(bytes: Buffer): string;
  encode(text: string): Buffer;
  /** Whether this character arrives as itself when it is encoded and decoded again. */
  carries(character: string): boolean;
}

export const utf8: TextCodec = { decode: decodeUtf8, encode: encodeUtf8, carries: () => true };

const PROTOCOL_SAMPLE = "AZaz09 /.-#\r\n";

/** Throws a RangeError for an encoding that is unknown or cannot carry FTP. */
export function textCodec(encoding: string): TextCodec {
  if (/^utf[-_]?8$/i.test(encoding)) return utf8;
  // Loaded on demand, since most servers never need its tables.
  const iconv = createRequire(import.meta.url)("iconv-lite") as typeof iconvLite;
  if (!iconv.encodingExists(encoding)) throw new RangeError(`The encoding "${String(encoding)}" is unknown.`);
  const encode = (text: string) => iconv.encode(text, encoding);
  const decode = (bytes: Buffer) => iconv.decode(bytes, encoding, { stripBOM: false });
  if (encode(PROTOCOL_SAMPLE).toString("latin1") !== PROTOCOL_SAMPLE) {
    throw new RangeError(`The encoding "${encoding}" cannot carry FTP, whose commands are ASCII.`);
  }
  return {
    encode: (text) => encodeAroundEscapes(text, encode),
    decode(bytes) {
      const text = decode(bytes);
      return !text.includes("\ufffd") && encode(text).equals(bytes) ? text : Array.from(bytes, escapeByte).join("");
    },
    carries: (character) => hasEscapedBytes(character) || decode(encode(character)) === character,
  };
}
