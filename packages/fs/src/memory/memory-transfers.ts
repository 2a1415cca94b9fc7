import { StorageError } from "../storage-error.js";
import type { AbortOptions, Download, Upload, WriteOptions } from "../storage.js";
import { superseded } from "../uploads/errors.js";
import type { Site } from "../uploads/folder.js";
import { isStillWriter } from "../uploads/in-place.js";
import { abortUpload, beginUpload, commitUpload, isSuperseded } from "../uploads/upload-rules.js";
import { memoryFiles, type MemoryFile } from "./memory-file.js";
import type { MemoryDirectory } from "./memory-directory.js";

export function openDownload(file: MemoryFile, start: number, end = file.size): Download {
  let held: MemoryFile | undefined = file.hold();
  function close(): void {
    held?.release();
    held = undefined;
  }
  function* chunks(offset: number): Generator<Uint8Array> {
    try {
      for (let chunk = file.read(offset, end); chunk.length > 0; chunk = file.read((offset += chunk.length), end))
        yield chunk;
    } finally {
      close();
    }
  }
  return { chunks: chunks(start), size: end - start, close };
}

/** `locate` is asked again later, since the directory may have moved by then. */
export function openUpload(locate: () => { folder: MemoryDirectory; name: string }, options: WriteOptions): Upload {
  const { folder, name } = locate();
  const site: Site<MemoryFile> = { files: memoryFiles, folder: () => locate().folder, folderAround: () => folder };
  const upload = beginUpload(site, name, options, folder.stat(name), false);
  if (!upload) throw new StorageError("unavailable");
  const { file, start } = upload;
  let [written, open] = [0, true];
  const position = () => (start === "end" ? file.size : start + written);

  function abort(how: AbortOptions): void {
    if (open && upload) abortUpload(site, upload, written, how);
    open = false;
  }

  function releaseIfSuperseded(): boolean {
    if (!open || !upload) return true;
    const isLost = upload.kind === "draft" ? isSuperseded(site, upload) : !isStillWriter(memoryFiles, upload, written);
    if (isLost) abort({ resumable: true, mayBeWhole: true });
    return !open;
  }

  async function* read(): AsyncGenerator<Uint8Array> {
    yield* openDownload(file, 0, position()).chunks;
  }

  return {
    async write(chunk) {
      if (releaseIfSuperseded()) throw superseded();
      file.write(chunk, position());
      written += chunk.length;
    },
    read: upload.kind === "draft" ? read : undefined,
    async commit(how = {}) {
      if (!open) throw superseded();
      open = false;
      commitUpload(site, upload, written, how, false);
    },
    abort: async (how) => abort(how),
    releaseIfSuperseded: async () => releaseIfSuperseded(),
  };
}
