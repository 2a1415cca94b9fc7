// These names are a stored format: a later release must still find the parts that an earlier one kept.
import { hash, randomUUID } from "node:crypto";
import { StorageError } from "../storage-error.js";
import { resolvePath } from "../virtual-path.js";

const PREFIX = ".hawser-";
const PART_SUFFIX = ".part";
const NUMBERED_DRAFTS = 8;
const PART_LIFETIME = 24 * 3600_000;
const ACTIVE_DRAFT_AGE = 10 * 60_000;
// Any case, for filesystems that ignore it.
const HIDDEN = /(?:^|\/)\.hawser-/iu;

/** How the names begin under which one owner's uploads of one name live until they are whole. */
export const hiddenStem = (name: string, owner: string) =>
  PREFIX + hash("sha256", Buffer.from(`${owner}\0${name}`, "utf16le")).slice(0, 32);

/** An interrupted upload that can be continued. */
export const partName = (stem: string) => stem + PART_SUFFIX;

/** An upload in progress. The first names are predictable, so that each can find its rivals. */
export const draftName = (stem: string, slot: number) =>
  slot < NUMBERED_DRAFTS ? `${stem}.${slot}` : PREFIX + randomUUID();

export const numberedDrafts = (stem: string) =>
  Array.from({ length: NUMBERED_DRAFTS }, (_, slot) => draftName(stem, slot));

export const isHidden = (name: string) => HIDDEN.test(name);

export const isExpired = (modified: number) => modified < Date.now() - PART_LIFETIME;

/** Whether a hidden file may go when its directory is removed: no upload is writing to it. */
export const isAbandoned = (name: string, modified: number) =>
  name.endsWith(PART_SUFFIX) || modified < Date.now() - ACTIVE_DRAFT_AGE;

/** Normalises a path from outside, and refuses one that names a hidden file. */
export function visiblePath(path: string): string {
  if (path.includes("\0")) throw new StorageError("bad-name");
  const normal = resolvePath("/", path);
  if (isHidden(normal)) throw new StorageError("denied", { text: `Names that begin with ${PREFIX} are reserved.` });
  return normal;
}
