import type { CompletedPart, CreateMultipartUploadRequest } from "@aws-sdk/client-s3";
import type { Bucket } from "./bucket.js";

type Headers = Omit<CreateMultipartUploadRequest, "Bucket" | "Key">;

/** One multipart upload. S3 keeps its parts, and charges for them, until it is completed or aborted. */
export class Multipart {
  readonly #parts: CompletedPart[] = [];

  private constructor(
    private readonly bucket: Bucket,
    private readonly target: { Bucket: string; Key: string; UploadId: string | undefined },
  ) {}

  /** It takes no signal: without the answer there would be no id to abort. */
  static async begin(bucket: Bucket, key: string, headers: Headers = {}): Promise<Multipart> {
    const object = { Bucket: bucket.name, Key: key };
    const { UploadId } = await bucket.send((s3) => s3.createMultipartUpload({ ...headers, ...object }));
    return new Multipart(bucket, { ...object, UploadId });
  }

  async add(bytes: Uint8Array, signal: AbortSignal): Promise<void> {
    const PartNumber = this.#parts.length + 1;
    const part = { ...this.target, PartNumber, Body: bytes };
    const { ETag } = await this.bucket.send((s3, how) => s3.uploadPart(part, how), signal);
    this.#parts.push({ PartNumber, ETag });
  }

  async addCopy(source: { CopySource: string; CopySourceIfMatch: string | undefined }, start: number, end: number) {
    const PartNumber = this.#parts.length + 1;
    const part = { ...this.target, ...source, PartNumber, CopySourceRange: `bytes=${start}-${end - 1}` };
    const { CopyPartResult } = await this.bucket.send((s3) => s3.uploadPartCopy(part));
    this.#parts.push({ PartNumber, ETag: CopyPartResult?.ETag });
  }

  async complete(condition: { IfNoneMatch?: string } = {}): Promise<void> {
    const whole = { ...this.target, ...condition, MultipartUpload: { Parts: this.#parts } };
    await this.bucket.send((s3) => s3.completeMultipartUpload(whole));
  }

  async abort(): Promise<void> {
    await this.bucket.send((s3) => s3.abortMultipartUpload(this.target));
  }
}
