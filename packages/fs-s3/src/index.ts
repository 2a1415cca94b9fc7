export type { S3Credentials, S3Options } from "./options.js";
export { s3Storage, type S3Storage } from "./s3-storage.js";
