// These names are a stored format: a later release must still find the parts that an earlier one kept.
import { hash, randomUUID } from "node:crypto";
import { StorageError } from "../storage-error.js";
import { resolvePath } from "../virtual-path.js";

const PREFIX = ".hawser-";
const LOCKS = 8;
const DAY = 24 * 3600_000;
const ACTIVE_DRAFT_AGE = 10 * 60_000;
// Any case, for filesystems that ignore it.
const HIDDEN = /(?:^|\/)\.hawser-/iu;
// Format 1 numbers its drafts from 0 to 7.
const DRAFT = /^\.hawser-(?:[\da-f]{32}\.[0-7]|[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12})$/;
const KEPT = /^\.hawser-[\da-f]{32}\.(?:part|held|stop)$/;
const LOCK = /^\.hawser-[\da-f]{32}\.lock[0-7]$/;

/** How the names begin under which one owner's upload of one name lives until it is whole. */
export const hiddenStem = (name: string, owner = "") =>
  PREFIX + hash("sha256", Buffer.from(`${owner}\0${name}`, "utf16le")).slice(0, 32);

export const stemOf = (hiddenName: string) => hiddenName.replace(/\.\w+$/, "");

/** An upload that is running, or whose process has died. */
export const draftName = (stem: string) => `${stem}.0`;

/** An interrupted upload that is known to be incomplete. */
export const partName = (stem: string) => `${stem}.part`;

/** An interrupted upload that may have all of its bytes. */
export const heldName = (stem: string) => `${stem}.held`;

/** Asks the writer of a draft to stop. */
export const stopName = (stem: string) => `${stem}.stop`;

/** A name that nobody else can know. */
export const privateName = () => PREFIX + randomUUID();

/** Each writer in place holds one of these, whoever its owner is. */
export function lockNames(name: string): string[] {
  const stem = hiddenStem(name);
  return Array.from({ length: LOCKS }, (_, slot) => `${stem}.lock${slot}`);
}

export const isHidden = (name: string) => HIDDEN.test(name);

export const isDraft = (name: string) => DRAFT.test(name);

/** Never true of a name that we did not make. */
export function isExpired(name: string, modified: number, keepParts = DAY): boolean {
  if (LOCK.test(name)) return modified < Date.now() - Math.max(DAY, keepParts);
  return modified < Date.now() - keepParts && (KEPT.test(name) || DRAFT.test(name));
}

/** Whether a file may go when its directory is removed: we made it, and no upload is writing to it. */
export const isAbandoned = (name: string, modified: number) =>
  KEPT.test(name) || LOCK.test(name) || isExpired(name, modified, ACTIVE_DRAFT_AGE);

/** Normalises a path from outside, and refuses one that names a hidden file. */
export function visiblePath(path: string): string {
  if (path.includes("\0")) throw new StorageError("bad-name");
  const normal = resolvePath("/", path);
  if (isHidden(normal)) throw new StorageError("denied", { text: `Names that begin with ${PREFIX} are reserved.` });
  return normal;
}
