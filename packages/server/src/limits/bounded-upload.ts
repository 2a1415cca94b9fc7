// An upload under its user's `maxFileSize` and `quota`.
import { StorageError, type Storage, type Upload, type WriteOptions } from "@hawser/fs";
import type { Session } from "../session/session.js";
import { quotaExceeded, QuotaHold } from "./quota.js";

async function sizeAt(storage: Storage, path: string): Promise<number> {
  const info = await storage.stat(path).catch(() => undefined);
  return info?.type === "file" ? info.size : 0;
}

/** Where the upload starts in its file, and how much of the file the tree counts already. */
async function layoutOf(storage: Storage, path: string, { offset = 0, atomic = true, owner = "" }: WriteOptions) {
  const old = await sizeAt(storage, path);
  const part = offset === 0 ? undefined : await storage.partSize?.(path, owner);
  const inPlace = offset === 0 ? !atomic : part === undefined;
  const start = offset === "end" ? (part ?? old) : offset;
  return { start, inPlace, old, counted: inPlace && offset !== 0 ? old : 0, part: part ?? 0 };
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
  const account = session.login.require();
  const { storage, user } = account;
  const { maxFileSize = 0, quota = 0 } = user;

  const { start, inPlace, old, counted, part } = await layoutOf(storage, path, options);
  const hold = quota > 0 ? new QuotaHold(session.services.state, account) : undefined;
  let end = start;
  const cost = (size = end) => Math.max(0, size - counted);
  function checkSize(size: number): void {
    if (maxFileSize > 0 && size > maxFileSize) {
      throw new StorageError("too-large", { text: `File larger than the limit of ${maxFileSize} bytes.` });
    }
  }

  const announced = Math.max(session.state.announcedSize, start);
  checkSize(announced);
  if (hold) {
    // Opening the upload drops or takes over the part, and may empty the file.
    const freed = (counted > 0 ? 0 : old) + (part || ((await storage.partSize?.(path, options.owner ?? "")) ?? 0));
    await hold.cover(Math.max(1, cost(announced)), 0, freed);
    await hold.settle(0);
    hold.credit = 0;
  }

  const upload = await open();
  return {
    async write(chunk) {
      checkSize(end + chunk.length);
      await hold?.cover(cost(end + chunk.length), inPlace ? cost() : 0, inPlace ? 0 : old);
      end += chunk.length;
      await upload.write(chunk);
    },
    async commit() {
      try {
        if (hold && hold.credit > 0 && (await sizeAt(storage, path)) < hold.credit) {
          await upload.abort({ resumable: false });
          throw quotaExceeded();
        }
        await upload.commit();
      } finally {
        await hold?.settle(cost());
      }
    },
    async abort({ resumable }) {
      try {
        // A part that lives on credit would stay beside the old file, beyond the quota.
        await upload.abort({ resumable: resumable && !hold?.credit });
      } finally {
        await hold?.settle(resumable ? cost() : 0);
      }
    },
  };
}
