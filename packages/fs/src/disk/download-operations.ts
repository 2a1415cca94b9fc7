import * as fs from "node:fs";
import { cachedReads, pathOfDescriptor, socketFileCalls, type LocalDevice } from "@hawser/native";
import { StorageError } from "../storage-error.js";
import { INLINE_SIZE } from "./inline-size.js";
import { hostPath } from "./host-path.js";
import type { Jail } from "./jail.js";

const { O_RDONLY, O_NONBLOCK } = fs.constants;

export type OpenedDownload =
  | Uint8Array
  | { readonly descriptor: number; readonly size: number; readonly device: LocalDevice | undefined };

function readAll(descriptor: number, offset: number, size: number): Uint8Array {
  const bytes = Buffer.allocUnsafe(size);
  let filled = 0;
  while (filled < size) {
    const count = fs.readSync(descriptor, bytes, filled, size - filled, offset + filled);
    if (count === 0) break;
    filled += count;
  }
  return bytes.subarray(0, filled);
}

export const downloadOperations = {
  openDownload(jail: Jail, path: string, offset: number): OpenedDownload {
    return jail.at(path, (location) => {
      // Looked at before it is opened, since opening a device or a FIFO has effects.
      const status = fs.statSync(hostPath(location));
      if (!status.isFile()) throw new StorageError(status.isDirectory() ? "is-directory" : "not-file");
      if (offset > status.size)
        throw new StorageError("invalid-offset", { text: `The file holds only ${status.size} bytes.` });
      const descriptor = fs.openSync(hostPath(location), O_RDONLY | O_NONBLOCK);
      let handedOver = false;
      try {
        // Without the native calls, the name may have passed to a new version meanwhile.
        const size = Math.max(0, fs.fstatSync(descriptor).size - offset);
        if (size <= INLINE_SIZE) return readAll(descriptor, offset, size);
        const device = cachedReads()?.localDevice(pathOfDescriptor(descriptor));
        handedOver = true;
        return { descriptor, size, device };
      } finally {
        if (!handedOver) fs.closeSync(descriptor);
      }
    });
  },

  localDevice: (jail: Jail) => jail.at("/", (location) => cachedReads()?.localDevice(location)),

  readBytes: (_jail: Jail, descriptor: number, position: number, length: number) =>
    readAll(descriptor, position, length),

  sendFile: (_jail: Jail, descriptor: number, position: number, socket: number, most: number, mayWait: boolean) =>
    socketFileCalls()?.send(descriptor, position, socket, most, mayWait) ?? { count: 0 },

  // On a thread, since closing can hang too.
  close: (_jail: Jail, descriptor: number) => fs.closeSync(descriptor),
};
