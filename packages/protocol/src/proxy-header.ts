// HAProxy's PROXY protocol, versions 1 and 2.
import { isIP } from "node:net";
import { canonicalAddress } from "./address.js";

const TEXT_START = Buffer.from("PROXY ");
const MAX_TEXT_LENGTH = 107;
const BINARY_START = Buffer.from("\r\n\r\n\0\r\nQUIT\n");
const BINARY_HEAD = 16;
const [LOCAL_COMMAND, PROXY_COMMAND] = [0x20, 0x21];
// By the byte for TCP over IPv4 and over IPv6.
const ADDRESS_BYTES: Readonly<Record<number, number>> = { 0x11: 4, 0x21: 16 };

/** The addresses are missing where the proxy speaks for itself, as in a health check. */
export interface ProxyHeader {
  readonly length: number;
  readonly source?: string;
  readonly destination?: string;
}

const mayBegin = (bytes: Buffer, start: Buffer) =>
  bytes.subarray(0, start.length).equals(start.subarray(0, bytes.length));

function parseText(bytes: Buffer): ProxyHeader | undefined {
  const end = bytes.subarray(0, MAX_TEXT_LENGTH).indexOf("\r\n");
  if (end < 0 && bytes.length < MAX_TEXT_LENGTH) return undefined;
  const line = bytes.toString("latin1", 0, end);
  if (/^PROXY UNKNOWN( |$)/.test(line)) return { length: end + 2 };
  const [, family, source = "", destination = ""] =
    /^PROXY TCP([46]) ([^\s%]+) ([^\s%]+) \d{1,5} \d{1,5}$/.exec(line) ?? [];
  if (isIP(source) !== Number(family) || isIP(destination) !== Number(family))
    throw new SyntaxError("The PROXY header is malformed.");
  return { length: end + 2, source: canonicalAddress(source), destination: canonicalAddress(destination) };
}

function parseBinary(bytes: Buffer, maxLength: number): ProxyHeader | undefined {
  if (bytes.length < BINARY_HEAD) return undefined;
  const [command, size, length] = [bytes[12], ADDRESS_BYTES[bytes.readUInt8(13)], BINARY_HEAD + bytes.readUInt16BE(14)];
  if (length > maxLength) throw new SyntaxError(`The PROXY header is longer than ${maxLength} bytes.`);
  if (bytes.length < length) return undefined;
  if (command === LOCAL_COMMAND || (command === PROXY_COMMAND && !size)) return { length };
  if (command !== PROXY_COMMAND || !size || length < BINARY_HEAD + 2 * size + 4)
    throw new SyntaxError("The PROXY header is malformed.");
  function addressAt(start: number): string {
    const part = bytes.subarray(start, start + (size ?? 0));
    return size === 4 ? part.join(".") : canonicalAddress(part.toString("hex").replace(/.{4}(?!$)/g, "$&:"));
  }
  return { length, source: addressAt(BINARY_HEAD), destination: addressAt(BINARY_HEAD + size) };
}

/** `undefined` while more bytes are needed. Throws a SyntaxError for what cannot become a header. */
export function parseProxyHeader(bytes: Buffer, maxLength: number): ProxyHeader | undefined {
  if (mayBegin(bytes, TEXT_START)) return parseText(bytes);
  if (mayBegin(bytes, BINARY_START)) return parseBinary(bytes, maxLength);
  throw new SyntaxError("The connection does not begin with a PROXY header.");
}
