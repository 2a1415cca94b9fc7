import { createHash } from "node:crypto";

export const MIB = 1024 * 1024;

/** Comparing these keeps a failure's message short. */
export const checksum = (bytes) => `${bytes.length}:${createHash("sha1").update(bytes).digest("hex")}`;
