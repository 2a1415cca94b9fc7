// A mirror's calls for single local files, in a blocking form and one that leaves the event loop free.
import * as fs from "node:fs";
import { lstat, open } from "node:fs/promises";
import { sep } from "node:path";
import { encodeUtf8, hasEscapedBytes } from "@hawser/protocol";
import { FileSink, randomPartName } from "../transfer/sinks.js";

export interface Disk {
  /** Describes each path, without following links. */
  survey(paths: readonly string[]): fs.Stats[] | Promise<fs.Stats[]>;
  /** Reads until the file ends or the buffer is full, and gives the count. */
  read(path: string, into: Buffer): number | Promise<number>;
  /** The file gets its name only when it is whole. `mode` is that of the file that it replaces. */
  write(path: string, bytes: Buffer, modified: Date | undefined, mode: number | undefined): void | Promise<void>;
}

// A file that has become a pipe since it was listed must not hold up the mirror.
const READING = fs.constants.O_RDONLY | fs.constants.O_NONBLOCK;

const spelled = (path: string) => (hasEscapedBytes(path) ? encodeUtf8(path) : path);

export const threadedDisk: Disk = {
  survey: (paths) => Promise.all(paths.map((path) => lstat(spelled(path)))),
  async read(path, into) {
    const file = await open(spelled(path), READING);
    try {
      for (let count = 0; ;) {
        const { bytesRead } = await file.read(into, count, into.length - count, count);
        if (bytesRead === 0) return count;
        count += bytesRead;
      }
    } finally {
      await file.close();
    }
  },
  async write(path, bytes, modified) {
    const sink = await FileSink.create(path);
    try {
      await sink.write(bytes);
      await sink.commit(modified);
    } catch (error) {
      await sink.abandon(false);
      throw error;
    }
  },
};

// Blocking writes follow each other, so one name serves them all.
const PART_NAME = randomPartName();

export const blockingDisk: Disk = {
  survey: (paths) => paths.map((path) => fs.lstatSync(spelled(path))),
  read(path, into) {
    const file = fs.openSync(spelled(path), READING);
    try {
      for (let count = 0; ;) {
        const bytesRead = fs.readSync(file, into, count, into.length - count, count);
        if (bytesRead === 0) return count;
        count += bytesRead;
      }
    } finally {
      fs.closeSync(file);
    }
  },
  write(path, bytes, modified, mode) {
    const part = spelled(path.slice(0, path.lastIndexOf(sep) + 1) + PART_NAME);
    const file = fs.openSync(part, "wx", mode);
    try {
      try {
        for (let done = 0; done < bytes.length;) done += fs.writeSync(file, bytes, done);
        if (modified) fs.futimesSync(file, Date.now() / 1000, modified);
      } finally {
        fs.closeSync(file);
      }
      fs.renameSync(part, spelled(path));
    } catch (error) {
      fs.rmSync(part, { force: true });
      throw error;
    }
  },
};
