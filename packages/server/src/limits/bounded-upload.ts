// An upload under its user's `maxFileSize` and `quota`.
import { StorageError, type Storage, type Upload, type WriteOptions } from "@hawser/fs";
import type { Session } from "../session/session.js";
import { quotaExceeded, QuotaHold } from "./quota.js";

async function sizeAt(storage: Storage, path: string): Promise<number> {
  const info = await storage.stat(path).catch(() => undefined);
  return info?.type === "file" ? info.size : 0;
}

/** Where the upload starts in its file, and how much of the file the tree counts already. */
async function layoutOf(storage: Storage, path: string, options: WriteOptions) {
  const { offset = 0, atomic = true, owner = "", keepParts } = options;
  const [old, found] = await Promise.all([sizeAt(storage, path), storage.partSize?.(path, owner, { keepParts })]);
  // An append passes over an empty part beside the file.
  const part = offset === "end" && found === 0 && old > 0 ? undefined : found;
  const inPlace = offset === 0 ? !atomic : part === undefined;
  const start = offset === "end" ? (part ?? old) : offset;
  return { start, inPlace, old, part, counted: offset === 0 ? 0 : (part ?? old) };
}

export function openBoundedUpload(
  session: Session,
  path: string,
  options: WriteOptions,
  open: () => Promise<Upload>,
): Promise<Upload> {
  const { maxFileSize, quota } = session.login.require().user;
  return maxFileSize || quota ? openWithinBounds(session, path, options, open) : open();
}

async function openWithinBounds(
  session: Session,
  path: string,
  options: WriteOptions,
  open: () => Promise<Upload>,
): Promise<Upload> {
  const { storage, user } = session.login.require();
  const { maxFileSize = 0, quota = 0 } = user;

  const { start, inPlace, old, counted, part } = await layoutOf(storage, path, options);
  const hold = quota > 0 ? new QuotaHold(session) : undefined;
  const replaced = inPlace ? 0 : old;
  let [end, released] = [start, false];
  const cost = (size = end) => Math.max(0, size - counted);
  function checkSize(size: number): void {
    if (maxFileSize > 0 && size > maxFileSize) {
      throw new StorageError("too-large", { text: `File larger than the limit of ${maxFileSize} bytes.` });
    }
  }

  const announced = Math.max(session.state.announcedSize, start);
  checkSize(announced);
  if (hold) {
    // Opening the upload may empty the file, and frees what the part, or the transfer that is writing it, takes up.
    const freed = (inPlace && start > 0 ? 0 : old) + (part === undefined ? 0 : part + 1);
    await hold.cover(Math.max(1, cost(announced)), 0, freed);
    await hold.settle(0);
    hold.credit = 0;
  }

  const upload = await open();
  if (part !== undefined) hold?.expectHandover();
  if (inPlace && start === 0) await hold?.settle(0, old).catch(() => {});
  return {
    read: upload.read?.bind(upload),
    async write(chunk) {
      checkSize(end + chunk.length);
      if (!released) await hold?.cover(cost(end + chunk.length), inPlace ? cost() : 0, replaced);
      end += chunk.length;
      await upload.write(chunk);
    },
    async commit(how) {
      let freed = 0;
      try {
        const present = hold && replaced > 0 ? await sizeAt(storage, path) : 0;
        if (hold && present < hold.credit) {
          await upload.abort({ resumable: false, guardOldFile: true });
          throw quotaExceeded();
        }
        await upload.commit(how);
        freed = present;
      } finally {
        await hold?.settle(released ? 0 : cost(), freed);
      }
    },
    async abort(how) {
      // A part that lives on credit would stay beside the old file, beyond the quota.
      const resumable = how.resumable && !hold?.credit;
      try {
        await upload.abort({ ...how, resumable, guardOldFile: how.guardOldFile || how.resumable });
      } finally {
        // What was written in place stays if another has written behind it.
        await hold?.settle((resumable || inPlace) && !released ? cost() : 0);
      }
    },
    async releaseIfSuperseded() {
      if (released || !(await upload.releaseIfSuperseded?.())) return released;
      released = true;
      await hold?.settle(cost());
      return true;
    },
  };
}
