import { open, rename, writeFile } from "node:fs/promises";
import { dirname } from "node:path";

/** A new name survives a power cut only once its folder is flushed. */
export async function syncFolder(folder: string): Promise<void> {
  if (process.platform === "win32") return;
  const handle = await open(folder, "r");
  try {
    await handle.sync();
  } finally {
    await handle.close();
  }
}

/** The outbox has one writer, so a fixed temporary name is safe, and crashes leave no more than one. */
export async function replaceFile(file: string, text: string): Promise<void> {
  await writeFile(`${file}.new`, text, { mode: 0o600, flush: true });
  await rename(`${file}.new`, file);
  await syncFolder(dirname(file));
}
