import type { Download, Upload, WriteOptions } from "../storage.js";
import { abandonDraft, beginUpload, publishDraft } from "../uploads/upload-rules.js";
import type { MemoryDirectory, MemoryFile } from "./memory-tree.js";

export function openDownload(file: MemoryFile, start: number): Download {
  const end = file.size;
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

/** `locate` is asked again at the end, since the directory may have moved by then. */
export function openUpload(locate: () => { folder: MemoryDirectory; name: string }, options: WriteOptions): Upload {
  const { folder, name } = locate();
  const { file, offset, draft } = beginUpload(folder, name, options, folder.stat(name));
  const sizeBefore = file.size;
  let written = 0;
  let open = true;

  function finish(resumable: boolean): void {
    if (!open) return;
    open = false;
    if (draft) abandonDraft(folder, draft, resumable);
    folder.close(file);
  }

  /** Takes back what was added in place. */
  function rollBack(): void {
    if (file.size > sizeBefore) file.truncate(sizeBefore);
    if (offset === 0 && folder.children.get(name) === file) folder.drop(name);
  }

  return {
    async write(chunk) {
      file.write(chunk, offset === "end" ? file.size : offset + written);
      written += chunk.length;
    },
    async *read() {
      yield* openDownload(file, 0).chunks;
    },
    async commit() {
      try {
        if (draft) publishDraft(locate().folder, draft);
      } finally {
        finish(false);
      }
    },
    async abort({ resumable }) {
      if (open && !draft && !resumable) rollBack();
      finish(resumable);
    },
  };
}
