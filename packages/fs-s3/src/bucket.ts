import { S3 } from "@aws-sdk/client-s3";
import { StorageError } from "@hawser/fs";
import { fromS3 } from "./errors.js";
import type { Settings } from "./options.js";

type Request<Result> = (s3: S3, options: { abortSignal?: AbortSignal }) => Promise<Result>;

const hasHeaders = (request: unknown): request is { headers: Record<string, string>; body?: unknown } =>
  typeof request === "object" && request !== null && "headers" in request;

/** The connections to one bucket. */
export class Bucket {
  readonly name: string;
  readonly partSize: number;
  /** The SHA-256 of bodies that were hashed as they arrived. The SDK would hash a whole part in one blocking call. */
  readonly digests = new WeakMap<object, string>();
  readonly #s3: S3;
  #closed = false;

  constructor({ bucket, partSize, region, endpoint, forcePathStyle, credentials, timeout }: Settings) {
    this.name = bucket;
    this.partSize = partSize;
    // With the SDK's 50 sockets, 50 slow transfers would queue everybody else. The server's limits bound the number.
    const agent = { keepAlive: true, maxSockets: Infinity, maxFreeSockets: 32 };
    this.#s3 = new S3({
      // Left open, the SDK may ask the machine's metadata service for these two.
      region: region ?? (process.env["AWS_REGION"] || "us-east-1"),
      defaultsMode: "standard",
      followRegionRedirects: endpoint === undefined,
      endpoint,
      forcePathStyle: forcePathStyle ?? endpoint !== undefined,
      // The SDK writes to the object that it is given.
      credentials: typeof credentials === "object" ? { ...credentials } : credentials,
      maxAttempts: 3,
      // The signature already covers each body's SHA-256, and many other services refuse the newer checksums.
      requestChecksumCalculation: "WHEN_REQUIRED",
      responseChecksumValidation: "WHEN_REQUIRED",
      // With it, the SDK opens a new connection for each part.
      expectContinueHeader: false,
      requestHandler: { connectionTimeout: timeout, socketTimeout: timeout, httpAgent: agent, httpsAgent: agent },
    });
    this.#s3.middlewareStack.add(
      (next) => (args) => {
        const { request } = args;
        if (hasHeaders(request) && request.body instanceof Uint8Array) {
          const digest = this.digests.get(request.body);
          if (digest) request.headers["x-amz-content-sha256"] = digest;
        }
        return next(args);
      },
      { step: "build" },
    );
  }

  /** Makes one request. Whatever goes wrong is a `StorageError`. */
  async send<Result>(request: Request<Result>, abortSignal?: AbortSignal): Promise<Result> {
    if (this.#closed) throw new StorageError("unavailable", { text: "The storage has been closed." });
    try {
      return await request(this.#s3, { abortSignal });
    } catch (error) {
      throw fromS3(error);
    }
  }

  close(): void {
    this.#closed = true;
    this.#s3.destroy();
  }
}
