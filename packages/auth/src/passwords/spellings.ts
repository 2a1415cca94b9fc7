// One password can arrive as different bytes: "é" is one character or two in UTF-8, and one byte in Latin-1.
import { isUtf8 } from "node:buffer";
import { encodeUtf8 } from "@hawser/protocol";

/** The one spelling that all of them share. Bytes that are not UTF-8 are read as Latin-1. */
export function composed(password: string): string {
  const bytes = encodeUtf8(password);
  return bytes.toString(isUtf8(bytes) ? "utf8" : "latin1").normalize("NFC");
}

/** What a hash of this password may have been made from. ASCII has one spelling, so it costs one check. */
export function spellingsOf(password: string): Buffer[] {
  const text = composed(password);
  return [...new Set([password, text, text.normalize("NFD")])].map(encodeUtf8);
}
