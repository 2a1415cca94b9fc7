import type { FileInfo } from "../storage.js";

/** One directory, as the upload rules need it. The calls block: a disk's run on a pool thread. */
export interface Folder<File> {
  stat(name: string): FileInfo | undefined;
  /** Makes an empty file, with the mode and owner of `like`. `undefined` if the name is taken. */
  create(name: string, like?: FileInfo): File | undefined;
  /** `replace` and `append` make the file if it is missing. */
  open(name: string, how: "update" | "append" | "replace"): File;
  truncate(file: File, size: number): void;
  close(file: File): void;
  /** Throws unless the file's own permissions allow changing it. */
  checkWritable(name: string): void;
  /** `false` if there is no `from`. */
  rename(from: string, to: string): boolean;
  /** `false` if there is no such file. */
  remove(name: string): boolean;
  idOf(file: File): string | undefined;
}
