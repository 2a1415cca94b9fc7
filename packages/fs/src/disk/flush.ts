import * as fs from "node:fs";
import { codeOf, StorageError } from "../storage-error.js";
import { hostPath } from "./host-path.js";

const { O_RDONLY, O_NOFOLLOW, O_NONBLOCK } = fs.constants;
// There is nothing here that we could open, or the filesystem has no such call.
const NOT_FLUSHABLE = new Set(["EACCES", "EPERM", "ENOENT", "ELOOP", "ENXIO", "EINVAL", "ENOTSUP", "ENOSYS"]);

function flush(path: string | Buffer): boolean {
  let descriptor: number | undefined;
  try {
    fs.fsyncSync((descriptor = fs.openSync(path, O_RDONLY | O_NOFOLLOW | O_NONBLOCK)));
    return true;
  } catch (cause) {
    if (NOT_FLUSHABLE.has(codeOf(cause) ?? "")) return false;
    throw new StorageError("failed", { text: "The change was made, but could not be flushed to the disk.", cause });
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}

/** Makes a name's creation, change or removal durable. */
export function flushName(location: string, name: string): void {
  // Windows cannot open a directory for this, and journals renames by itself.
  if (process.platform === "win32") return;
  // A drop folder cannot be opened. Journalling filesystems commit the name with the file that has it.
  if (!flush(hostPath(location, "."))) flush(hostPath(location, name));
}
