import { MIB, MIN_PART_SIZE } from "./limits.js";

// S3 allows 5 GiB, but a part has to fit in a Buffer, and an upload holds two.
const MAX_PART_SIZE = 1024 * MIB;
const MAX_TIMEOUT = 2 ** 31 - 1;

export interface S3Credentials {
  readonly accessKeyId: string;
  readonly secretAccessKey: string;
  readonly sessionToken?: string;
  readonly expiration?: Date;
}

export interface S3Options {
  readonly bucket: string;
  /** The directory of the bucket that is the root, such as `ftp/ada`. */
  readonly prefix?: string;
  /** The default is `AWS_REGION`, or else `us-east-1`. */
  readonly region?: string;
  /** The URL of a service other than Amazon's. */
  readonly endpoint?: string;
  /** Name the bucket in the path rather than in the host. The default is `true` with an `endpoint`. */
  readonly forcePathStyle?: boolean;
  /** Without them the AWS SDK looks in its usual places: the environment, its files, the machine's role. */
  readonly credentials?: S3Credentials | (() => Promise<S3Credentials>);
  /** In bytes; 5 MiB by default. An upload holds two parts in memory, and a file has at most 10,000. */
  readonly partSize?: number;
  /** The milliseconds of silence that end a request, which is tried three times. The default is 20,000. */
  readonly timeout?: number;
}

export type Settings = S3Options & Required<Pick<S3Options, "partSize" | "timeout">>;

const isBetween = (value: number, min: number, max: number) => Number.isInteger(value) && value >= min && value <= max;

export function settingsFrom(options: S3Options): Settings {
  const { bucket, endpoint, credentials, partSize = MIN_PART_SIZE, timeout = 20_000 } = options;
  if (typeof bucket !== "string" || !/^[\w.-]+$/.test(bucket)) {
    throw new TypeError(`bucket must be a bucket's name, without s3:// or a path, not ${JSON.stringify(bucket)}.`);
  }
  if (endpoint !== undefined && !(/^https?:\/\//i.test(endpoint) && URL.canParse(endpoint))) {
    throw new TypeError("endpoint must be an http:// or https:// URL.");
  }
  if (typeof credentials === "object" && !(credentials.accessKeyId && credentials.secretAccessKey)) {
    throw new TypeError("credentials need both accessKeyId and secretAccessKey.");
  }
  if (!isBetween(partSize, MIN_PART_SIZE, MAX_PART_SIZE)) {
    throw new RangeError(`partSize must be a whole number of bytes from 5 MiB to 1 GiB, not ${partSize}.`);
  }
  if (!isBetween(timeout, 1, MAX_TIMEOUT)) {
    throw new RangeError(`timeout must be a whole number of milliseconds from 1 to ${MAX_TIMEOUT}, not ${timeout}.`);
  }
  return { ...options, partSize, timeout };
}
