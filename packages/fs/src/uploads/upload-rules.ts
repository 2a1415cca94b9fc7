// A reader never sees half a file, and a resumed upload never joins two versions.
// An upload writes to a hidden draft, which becomes the file when it is whole, or a part when it is interrupted.
import { StorageError } from "../storage-error.js";
import type { FileInfo, WriteOptions } from "../storage.js";
import type { Folder } from "./folder.js";
import { draftName, hiddenStem, isExpired, numberedDrafts, partName } from "./hidden-names.js";

export interface Draft {
  /** The name that it is to have. */
  readonly target: string;
  readonly name: string;
  readonly id: string | undefined;
  readonly stem: string;
}

export interface OpenedUpload<File> {
  readonly file: File;
  readonly offset: number | "end";
  /** Missing when the upload writes in place. */
  readonly draft?: Draft;
}

const invalidOffset = (text: string) => new StorageError("invalid-offset", { text });

function livePart<File>(folder: Folder<File>, stem: string): FileInfo | undefined {
  const part = folder.stat(partName(stem));
  return part && !isExpired(part.modified) ? part : undefined;
}

export function partSize<File>(folder: Folder<File>, name: string, owner = ""): number | undefined {
  return livePart(folder, hiddenStem(name, owner))?.size;
}

export function removeWithPart<File>(folder: Folder<File>, name: string, owner = ""): void {
  const removedFile = folder.remove(name);
  if (!folder.remove(partName(hiddenStem(name, owner))) && !removedFile) throw new StorageError("not-found");
}

function createDraft<File>(folder: Folder<File>, stem: string, old: FileInfo | undefined) {
  for (let slot = 0; ; slot++) {
    const name = draftName(stem, slot);
    const file = folder.create(name, old);
    if (file !== undefined) return { name, file };
  }
}

function continuePart<File>(folder: Folder<File>, target: string, stem: string, offset: number) {
  // The rename is the claim: of two connections that resume at once, only one finds the part.
  const { name, file: placeholder } = createDraft(folder, stem, undefined);
  folder.close(placeholder);
  if (!folder.rename(partName(stem), name) || (folder.stat(name)?.size ?? 0) < offset) {
    folder.remove(name);
    throw invalidOffset("Another connection has taken over the interrupted upload.");
  }
  const file = folder.open(name, "update");
  try {
    folder.truncate(file, offset);
    return { file, offset, draft: { target, name, id: folder.idOf(file), stem } };
  } catch (error) {
    folder.close(file);
    throw error;
  }
}

/** `old` is what has the target's name now. */
export function beginUpload<File>(
  folder: Folder<File>,
  target: string,
  options: WriteOptions,
  old: FileInfo | undefined,
): OpenedUpload<File> {
  const { offset = 0, owner = "", atomic = true, exclusive = false } = options;

  if (old && old.type !== "file") throw new StorageError(old.type === "directory" ? "is-directory" : "not-file");
  if (old && exclusive) throw new StorageError("exists");
  if (old) folder.checkWritable(target);
  const stem = hiddenStem(target, owner);

  if (offset === 0) {
    if (folder.stat(partName(stem))) folder.remove(partName(stem));
    if (!atomic) return { file: folder.open(target, "replace"), offset };
    const { name, file } = createDraft(folder, stem, old);
    return { file, offset, draft: { target, name, id: folder.idOf(file), stem } };
  }

  const part = livePart(folder, stem);
  if (part) {
    if (offset === "end" && old) {
      throw invalidOffset(
        "An interrupted upload waits beside this file: continue it with REST, or send the whole file.",
      );
    }
    if (offset !== "end" && offset > part.size) {
      throw invalidOffset(`The interrupted upload holds only ${part.size} bytes.`);
    }
    return continuePart(folder, target, stem, offset === "end" ? part.size : offset);
  }

  if (offset === "end") return { file: folder.open(target, "append"), offset };
  if (!old) throw new StorageError("not-found");
  if (offset > old.size) throw invalidOffset(`The file holds only ${old.size} bytes.`);
  return { file: folder.open(target, "update"), offset };
}

/** The draft's details, unless it was removed meanwhile and its name perhaps given to another upload. */
function ownDraft<File>(folder: Folder<File>, draft: Draft): FileInfo | undefined {
  const found = folder.stat(draft.name);
  return found?.id === draft.id ? found : undefined;
}

export function publishDraft<File>(folder: Folder<File>, draft: Draft): void {
  if (!ownDraft(folder, draft) || !folder.rename(draft.name, draft.target)) {
    throw new StorageError("failed", { text: "The upload's directory was moved or emptied meanwhile." });
  }
  if (folder.stat(partName(draft.stem))) folder.remove(partName(draft.stem));
}

export function abandonDraft<File>(folder: Folder<File>, draft: Draft, resumable: boolean): void {
  const own = ownDraft(folder, draft);
  if (!own) return;
  // A stalled upload is noticed late. By then the client may have begun a newer version, and would resume that.
  const [part, drafts] = [partName(draft.stem), numberedDrafts(draft.stem)];
  const isNewer = (rival: string) => {
    const modified = folder.stat(rival)?.modified ?? 0;
    return modified > own.modified && modified <= Date.now() + 1000;
  };
  if (resumable && own.size > 0 && ![draft.target, part, ...drafts].some(isNewer)) folder.rename(draft.name, part);
  else folder.remove(draft.name);
}
