// Bytes that are not UTF-8 travel through strings as the lone surrogates U+DC80 to U+DCFF, as in PEP 383.
import { isUtf8 } from "node:buffer";

const ESCAPE_BASE = 0xdc00;
const ESCAPED_BYTE = /([\udc80-\udcff])/u;

export function escapeByte(byte: number): string {
  return String.fromCharCode(byte < 0x80 ? byte : ESCAPE_BASE + byte);
}

export function hasEscapedBytes(text: string): boolean {
  return !text.isWellFormed() && ESCAPED_BYTE.test(text);
}

/** Encodes the text between escaped bytes with `encode`, and puts those bytes back. */
export function encodeAroundEscapes(text: string, encode: (text: string) => Buffer): Buffer {
  if (!hasEscapedBytes(text)) return encode(text);
  const pieces = text.split(ESCAPED_BYTE);
  return Buffer.concat(
    pieces.map((piece, at) => (at % 2 ? Buffer.of(piece.charCodeAt(0) - ESCAPE_BASE) : encode(piece))),
  );
}

export function encodeUtf8(text: string): Buffer {
  return encodeAroundEscapes(text, (piece) => Buffer.from(piece));
}

export function decodeUtf8(bytes: Buffer): string {
  const plain = bytes.toString();
  if (!plain.includes("\ufffd")) return plain;
  let text = "";
  for (let at = 0; at < bytes.length;) {
    const lead = bytes.readUInt8(at);
    const sequence = bytes.subarray(at, at + (lead < 0xc0 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4));
    const valid = isUtf8(sequence);
    text += valid ? sequence.toString() : escapeByte(lead);
    at += valid ? sequence.length : 1;
  }
  return text;
}

/** Unlike `decodeURIComponent`, it keeps a stray `%` and bytes that are not UTF-8. */
export function percentDecode(text: string): string {
  const bytes = encodeUtf8(text).toString("latin1");
  const decoded = bytes.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
  return decodeUtf8(Buffer.from(decoded, "latin1"));
}
