import { StorageError, type FileInfo, type Storage } from "@hawser/fs";

export async function statFile(storage: Storage, path: string): Promise<FileInfo> {
  const info = await storage.stat(path);
  if (info.type !== "file") throw new StorageError(info.type === "directory" ? "is-directory" : "not-file");
  return info;
}
