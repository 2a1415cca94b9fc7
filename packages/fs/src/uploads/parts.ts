// An owner's one unfinished upload for a name, whether it is running, was interrupted, or was left by a crash.
import { attempt } from "../attempt.js";
import { StorageError } from "../storage-error.js";
import type { Files, Folder } from "./folder.js";
import { draftName, heldName, hiddenStem, isAbandoned, isExpired, isHidden, partName } from "./hidden-names.js";

export interface Part {
  readonly name: string;
  readonly size: number;
  /** Where a client that asks is sent to go on. */
  readonly resumeAt: number;
  readonly expired: boolean;
}

const namesOf = (stem: string) => [draftName(stem), heldName(stem), partName(stem)];

export function findPart<File>(folder: Folder<File>, stem: string, keepParts: number | undefined): Part | undefined {
  // Twice, since it may be renamed from a name not yet tried to one already tried.
  for (const name of [...namesOf(stem), ...namesOf(stem)]) {
    const info = folder.stat(name);
    if (info?.type !== "file") continue;
    const { size, modified } = info;
    // A client that finds nothing left to send reports success and sends no STOR, which would leave the file hidden.
    const resumeAt = name === partName(stem) ? size : Math.max(0, size - 1);
    return { name, size, resumeAt, expired: isExpired(name, modified, keepParts) };
  }
  return undefined;
}

export function partSize<File>(folder: Folder<File>, name: string, owner: string, keepParts?: number) {
  const part = findPart(folder, hiddenStem(name, owner), keepParts);
  return part && !part.expired ? part.resumeAt : undefined;
}

export function partId<File>(folder: Folder<File>, name: string, owner: string): string | undefined {
  const part = findPart(folder, hiddenStem(name, owner), Infinity);
  return part && folder.fingerprint(part.name);
}

function removeAll<File>(folder: Folder<File>, names: readonly string[]): boolean {
  // Looked at first, since a failing call costs an exception, and fails for other reasons in a read-only directory.
  return names.filter((name) => folder.stat(name)?.type === "file" && folder.remove(name)).length > 0;
}

/** Removes what is not running. */
export const dropKeptParts = <File>(folder: Folder<File>, stem: string) =>
  removeAll(folder, [heldName(stem), partName(stem)]);

/** For when the name gets a new meaning. A transfer that is still running can then publish nothing. */
export const dropPart = <File>(folder: Folder<File>, name: string, owner: string | undefined) =>
  removeAll(folder, namesOf(hiddenStem(name, owner)));

export function removeWithPart<File>(folder: Folder<File>, name: string, owner: string | undefined): void {
  const removedFile = folder.remove(name);
  if (!dropPart(folder, name, owner) && !removedFile) throw new StorageError("not-found");
}

/** Makes an empty file, unless the name is taken or the storage is full. */
export function raiseFlag<File>(files: Files<File>, folder: Folder<File>, name: string): void {
  attempt(() => {
    const flag = folder.create(name, "flag");
    if (flag !== undefined) files.close(flag);
  });
}

/** The hidden files that go with a directory that is removed or replaced. It throws if there is anything else. */
export function leftoversAmong<File>(folder: Folder<File>, names: readonly string[]): readonly string[] {
  if (!names.every(isHidden)) throw new StorageError("not-empty");
  if (names.every((name) => isAbandoned(name, folder.stat(name)?.modified ?? 0))) return names;
  throw new StorageError("not-empty", { text: "Directory not empty: it holds a running upload or a hidden file." });
}
