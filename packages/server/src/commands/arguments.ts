import { StorageError, type FileInfo, type Storage } from "@hawser/fs";
import { ReplyError } from "../replies.js";
import { firstWord, type Located } from "./command.js";

export function valueThenPath(text: string): Located {
  const [argument, spelling] = firstWord(text);
  if (spelling === "") throw new ReplyError(501, "Syntax error: a value and a path are needed.");
  return { spelling, argument };
}

export async function statFile(storage: Storage, path: string): Promise<FileInfo> {
  const info = await storage.stat(path);
  if (info.type !== "file") throw new StorageError(info.type === "directory" ? "is-directory" : "not-file");
  return info;
}
