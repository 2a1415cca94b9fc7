import { encodeUtf8, hasEscapedBytes } from "@hawser/protocol";

/** Bytes that are not UTF-8 survive only in a buffer, which Deno does not take everywhere. */
export const localPath = (path: string) => (hasEscapedBytes(path) ? encodeUtf8(path) : path);
