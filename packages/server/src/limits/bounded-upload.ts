// An upload under its user's `maxFileSize` and `quota`.
import { StorageError, type OpenFile, type Storage, type Upload, type WriteOptions } from "@hawser/fs";
import type { Session } from "../session/session.js";
import { SMALL_UPLOAD } from "./allowance.js";
import { quotaExceeded, QuotaHold } from "./quota.js";

interface Layout {
  /** Where the upload starts in its file. */
  readonly start: number;
  readonly inPlace: boolean;
  /** The size of the file that has the name, and of the owner's part. */
  readonly old: number;
  readonly part?: number | undefined;
  /** How much of the file the tree counts already. */
  readonly counted: number;
}

async function sizeAt(storage: Storage, path: string): Promise<number> {
  const info = await storage.stat(path).catch(() => undefined);
  return info?.type === "file" ? info.size : 0;
}

async function layoutOf(storage: Storage, path: string, options: WriteOptions): Promise<Layout> {
  const { offset = 0, atomic = true, owner = "", keepParts } = options;
  const [old, found] = await Promise.all([sizeAt(storage, path), storage.partSize?.(path, owner, { keepParts })]);
  // An append passes over an empty part beside the file.
  const part = offset === "end" && found === 0 && old > 0 ? undefined : found;
  const inPlace = offset === 0 ? !atomic : part === undefined;
  const start = offset === "end" ? (part ?? old) : offset;
  return { start, inPlace, old, part, counted: offset === 0 ? 0 : (part ?? old) };
}

function checkSize(size: number, limit: number): void {
  if (size > limit) throw new StorageError("too-large", { text: `File larger than the limit of ${limit} bytes.` });
}

class BoundedUpload implements Upload {
  readonly #upload: Upload;
  readonly #hold: QuotaHold | undefined;
  readonly #layout: Layout;
  readonly #largest: number;
  readonly #presentSize: () => Promise<number>;
  readonly #mayBorrow: boolean;
  #end: number;
  #released = false;
  readonly read: Upload["read"];
  readonly file: OpenFile | undefined;

  constructor(
    upload: Upload,
    hold: QuotaHold | undefined,
    layout: Layout,
    bounds: { largest: number; mayBorrow: boolean; presentSize: () => Promise<number> },
  ) {
    [this.#upload, this.#hold, this.#layout, this.#end] = [upload, hold, layout, layout.start];
    [this.#largest, this.#mayBorrow, this.#presentSize] = [bounds.largest, bounds.mayBorrow, bounds.presentSize];
    this.read = upload.read?.bind(upload);
    const { file } = upload;
    if (!file?.append) return;
    const append = file.append.bind(file);
    this.file = {
      offset: file.offset,
      use: () => Promise.reject(new Error("Bytes that are not counted cannot be written under a limit.")),
      append: async (bytes, more) => {
        await this.#count(bytes.length, more?.most);
        const most = Math.min(more?.most ?? 0, this.#room);
        // Counted beforehand, since a failure does not say how far it got.
        this.#end += most;
        const result = await append(bytes, more && most > 0 ? { socket: more.socket, most } : undefined);
        this.#end -= most - result.count;
        if (most > 0) this.#borrow(this.#cost);
        return result;
      },
    };
  }

  get #cost(): number {
    return Math.max(0, this.#end - this.#layout.counted);
  }

  get #replaced(): number {
    return this.#layout.inPlace ? 0 : this.#layout.old;
  }

  /** The bytes that may follow without asking. */
  get #room(): number {
    const inQuota = this.#hold ? this.#hold.held - this.#cost : Infinity;
    return Math.max(0, Math.min(inQuota, this.#largest - this.#end));
  }

  async write(chunk: Uint8Array): Promise<void> {
    const counting = this.#count(chunk.length);
    if (counting) await counting;
    await this.#upload.write(chunk);
  }

  async commit(how: Parameters<Upload["commit"]>[0]): Promise<void> {
    const hold = this.#hold;
    if (!hold) return this.#upload.commit(how);
    let [stored, freed] = [this.#released ? 0 : this.#cost, 0];
    try {
      const present = this.#replaced > 0 ? await this.#presentSize() : 0;
      try {
        if (stored > hold.held) await hold.cover(stored, 0, this.#replaced);
        if (present < hold.credit) throw quotaExceeded();
      } catch (error) {
        stored = 0;
        await this.#upload.abort({ resumable: false, guardOldFile: true });
        throw error;
      }
      await this.#upload.commit(how);
      freed = present;
    } finally {
      await hold.settle(stored, freed);
    }
  }

  async abort(how: Parameters<Upload["abort"]>[0]): Promise<void> {
    const hold = this.#hold;
    const stored = this.#released ? 0 : this.#cost;
    // A part that lives on credit would stay beside the old file, beyond the quota.
    const resumable = how.resumable && !hold?.credit;
    try {
      await this.#upload.abort({ ...how, resumable, guardOldFile: how.guardOldFile || how.resumable });
    } finally {
      // What was written in place stays if another has written behind it.
      await hold?.settle(resumable || this.#layout.inPlace ? stored : 0);
    }
  }

  async releaseIfSuperseded(): Promise<boolean> {
    if (this.#released || !(await this.#upload.releaseIfSuperseded?.())) return this.#released;
    this.#released = true;
    await this.#hold?.settle(this.#cost);
    return true;
  }

  /** Admits further bytes, or throws. If it must ask for room, it asks for `spare` more. */
  #count(bytes: number, spare = 0): Promise<void> | undefined {
    checkSize(this.#end + bytes, this.#largest);
    const [hold, { inPlace, counted }] = [this.#hold, this.#layout];
    const add = () => void (this.#end += bytes);
    const cost = this.#end + bytes - counted;
    if (!hold || this.#released || cost <= hold.held) return add();
    const borrow = () => this.#borrow(Math.max(cost, Math.min(cost + spare, SMALL_UPLOAD)));
    if (borrow()) return add();
    const cover = async () => {
      if (this.#mayBorrow && cost <= SMALL_UPLOAD && (await hold.isPlentiful()) && borrow()) return;
      await hold.cover(cost, inPlace ? this.#cost : 0, this.#replaced, spare);
    };
    return cover().then(add);
  }

  #borrow(total: number): boolean {
    return this.#mayBorrow && !this.#released && total <= SMALL_UPLOAD && this.#hold?.borrow(total) === true;
  }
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
  const { announcedSize } = session.state;
  const hold = user.quota ? new QuotaHold(session) : undefined;
  const bounds = { largest: user.maxFileSize || Infinity, mayBorrow: false, presentSize: () => sizeAt(storage, path) };
  checkSize(announcedSize, bounds.largest);

  // A hidden new version, far from the quota's end, needs to know nothing beforehand.
  const isNewVersion = !options.offset && !options.resumes && options.atomic !== false;
  if (isNewVersion && (!hold || (announcedSize <= SMALL_UPLOAD && (await hold.isPlentiful())))) {
    const upload = await open();
    const old = hold ? (upload.replacedSize ?? (await bounds.presentSize())) : 0;
    hold?.expectHandover();
    const layout = { start: 0, inPlace: false, old, counted: 0 };
    return new BoundedUpload(upload, hold, layout, { ...bounds, mayBorrow: true });
  }

  const layout = await layoutOf(storage, path, options);
  const { start, inPlace, old, counted, part } = layout;
  checkSize(start, bounds.largest);
  if (hold) {
    // Opening the upload may empty the file, and frees what the part, or the transfer that is writing it, takes up.
    const freed = (inPlace && start > 0 ? 0 : old) + (part === undefined ? 0 : part + 1);
    await hold.cover(Math.max(1, Math.max(announcedSize, start) - counted), 0, freed);
    await hold.settle(0);
    hold.credit = 0;
  }
  const upload = await open();
  if (part !== undefined) hold?.expectHandover();
  if (inPlace && start === 0) await hold?.settle(0, old).catch(() => {});
  return new BoundedUpload(upload, hold, layout, bounds);
}
