import { encodeUtf8, hasEscapedBytes } from "@hawser/protocol";
import { codeOf } from "../storage-error.js";

/** A path as Node's `fs` must get it: as bytes if it is not UTF-8. */
export function hostPath(location: string, name?: string): string | Buffer {
  const path = name === undefined ? location : `${location}/${name}`;
  return hasEscapedBytes(path) ? encodeUtf8(path) : path;
}

/** Runs a call, and gives `undefined` if it fails with this error code. */
export function unless<T>(code: string, call: () => T): T | undefined {
  try {
    return call();
  } catch (error) {
    if (codeOf(error) === code) return undefined;
    throw error;
  }
}
