export { connect, type Client } from "./client.js";
export {
  ConnectionError,
  FtpError,
  ListingError,
  MalformedReplyError,
  PermanentError,
  TemporaryError,
  UnexpectedReplyError,
} from "./errors.js";
export type { Entry } from "./listing/entries.js";
export type { ListOptions } from "./listing/list.js";
export { MirrorError, type MirrorAction, type MirrorOptions, type MirrorResult } from "./mirror/options.js";
export type { ConnectOptions, RetryOptions } from "./options.js";
export type { DownloadOptions } from "./transfer/download.js";
export type { Progress, TransferOptions, TransferResult } from "./transfer/meter.js";
export type { Source } from "./transfer/sources.js";
export type { UploadOptions } from "./upload-atomically.js";
export type { Reply } from "@hawser/protocol";
