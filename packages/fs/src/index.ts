export { diskStorage } from "./disk/disk-storage.js";
export { memoryStorage } from "./memory/memory-storage.js";
export { StorageError, toStorageError, type StorageErrorKind } from "./storage-error.js";
export type { Download, Entry, FileInfo, OpenFile, ReadOptions, Storage, Upload, WriteOptions } from "./storage.js";
export { isWithin, joinPath, resolvePath, splitPath } from "./virtual-path.js";
