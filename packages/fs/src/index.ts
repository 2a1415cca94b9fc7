export { diskStorage } from "./disk/disk-storage.js";
export { memoryStorage, type MemoryOptions } from "./memory/memory-storage.js";
export { mountStorage } from "./mounts/mount-storage.js";
export type { Mount } from "./mounts/mount-table.js";
export { StorageError, toStorageError, type StorageErrorKind } from "./storage-error.js";
export type { Download, Entry, FileInfo, OpenFile, ReadOptions, Storage, Upload, WriteOptions } from "./storage.js";
export { isWithin, joinPath, resolvePath, splitPath } from "./virtual-path.js";
export type { BlockingStorage } from "./threaded/blocking-storage.js";
export { threadedStorage, type ThreadedStorage } from "./threaded/threaded-storage.js";
