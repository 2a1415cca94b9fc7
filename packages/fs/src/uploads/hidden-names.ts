// These names are a stored format: a later release must still find the parts that an earlier one kept.
import { createHash, randomUUID } from "node:crypto";
import { StorageError } from "../storage-error.js";
import { resolvePath } from "../virtual-path.js";

const PREFIX = ".hawser-";
const PART_SUFFIX = ".part";
const NUMBERED_DRAFTS = 8;
const PART_LIFETIME = 24 * 3600_000;
const ACTIVE_DRAFT_AGE = 10 * 60_000;
// Any case, for filesystems that ignore it.
const HIDDEN = /(?:^|\/)\.hawser-/iu;

/** Where one owner's uploads of one name live until they are whole. */
export interface HiddenNames {
  /** An interrupted upload that can be continued. */
  readonly part: string;
  /** Uploads in progress. Their names are predictable so that each can find its rivals. */
  readonly drafts: readonly string[];
}

export function hiddenNames(name: string, owner: string): HiddenNames {
  const stem = PREFIX + createHash("sha256").update(`${owner}\0${name}`, "utf16le").digest("hex").slice(0, 32);
  return { part: stem + PART_SUFFIX, drafts: Array.from({ length: NUMBERED_DRAFTS }, (_, slot) => `${stem}.${slot}`) };
}

export const unnumberedDraft = () => PREFIX + randomUUID();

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
