import * as fs from "node:fs";
import { fileCalls, pathOfDescriptor } from "@hawser/native";
import { codeOf } from "../storage-error.js";
import type { Files } from "../uploads/folder.js";
import { setLabel } from "./attributes.js";
import { unless } from "./host-path.js";

const COPY_CHUNK = 1024 * 1024;

export function writeAll(descriptor: number, bytes: Uint8Array, position: number): void {
  for (let done = 0; done < bytes.length;) {
    done += fs.writeSync(descriptor, bytes, done, bytes.length - done, position + done);
  }
}

function copy(from: number, to: number): void {
  // The kernel shares the blocks where the filesystem can.
  if (fileCalls()) return fs.copyFileSync(pathOfDescriptor(from), pathOfDescriptor(to), fs.constants.COPYFILE_FICLONE);
  const [chunk, { size }] = [Buffer.allocUnsafe(COPY_CHUNK), fs.fstatSync(from)];
  for (let at = 0, count = 1; at < size && count > 0; at += count) {
    count = fs.readSync(from, chunk, 0, Math.min(COPY_CHUNK, size - at), at);
    writeAll(to, chunk.subarray(0, count), at);
  }
}

function truncate(descriptor: number, size: number): void {
  try {
    fs.ftruncateSync(descriptor, size);
  } catch (error) {
    // Windows cannot shorten a file that is open for appending, so there a refused append stays.
    if (process.platform !== "win32" || codeOf(error) !== "EPERM") throw error;
  }
}

/** Open files on a disk are descriptors. */
export const diskFiles: Files<number> = {
  sizeOf: (descriptor) => fs.fstatSync(descriptor).size,
  // NFS says ESTALE of a file that another host has removed.
  isLinked: (descriptor) => (unless("ESTALE", () => fs.fstatSync(descriptor).nlink) ?? 0) > 0,
  truncate,
  setModified: (descriptor, time) => fs.futimesSync(descriptor, time / 1000, time / 1000),
  flush: (descriptor) => fs.fsyncSync(descriptor),
  close: (descriptor) => fs.closeSync(descriptor),
  copy,
  label: setLabel,
};
