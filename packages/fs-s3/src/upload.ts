import { StorageError, type Upload, type WriteOptions } from "@hawser/fs";
import type { Bucket } from "./bucket.js";
import { statusOf } from "./errors.js";
import { MAX_PARTS } from "./limits.js";
import { Multipart } from "./multipart.js";
import { PartBuffer } from "./part-buffer.js";
import type { Tree } from "./tree.js";

/** One part fills while the one before it is sent. A file of one part is a single PUT. */
class ObjectUpload implements Upload {
  readonly #stop = new AbortController();
  readonly #cancel = () => this.#stop.abort();
  #filling: PartBuffer;
  #spare: PartBuffer;
  #multipart: Multipart | undefined;
  #sending: Promise<void> | undefined;
  #parts = 1;

  constructor(
    private readonly bucket: Bucket,
    private readonly key: string,
    private readonly exclusive: boolean,
    private readonly signal: AbortSignal | undefined,
  ) {
    this.#filling = new PartBuffer(bucket.partSize);
    this.#spare = new PartBuffer(bucket.partSize);
    signal?.addEventListener("abort", this.#cancel);
    if (signal?.aborted) this.#cancel();
  }

  async write(chunk: Uint8Array): Promise<void> {
    for (let rest = this.#filling.fill(chunk); rest.length > 0; rest = this.#filling.fill(rest)) {
      if (++this.#parts > MAX_PARTS) {
        const text = `This S3 storage takes files of at most ${MAX_PARTS * this.bucket.partSize} bytes.`;
        throw new StorageError("too-large", { text });
      }
      await this.#startPart();
    }
  }

  async commit(): Promise<void> {
    const condition = this.exclusive ? { IfNoneMatch: "*" } : {};
    // A request that publishes is not cancelled, since nobody could tell whether it had taken effect.
    this.signal?.removeEventListener("abort", this.#cancel);
    try {
      if (this.#stop.signal.aborted) throw new StorageError("unavailable", { text: "The upload was cancelled." });
      if (this.#multipart) {
        await this.#startPart();
        await this.#sending;
        await this.#multipart.complete(condition);
      } else {
        const object = { Bucket: this.bucket.name, Key: this.key, Body: this.#drain(), ...condition };
        await this.bucket.send((s3) => s3.putObject(object));
      }
    } catch (error) {
      await this.abort().catch(() => {});
      throw statusOf(error) === 412 ? new StorageError("exists", { cause: error }) : error;
    }
  }

  async abort(): Promise<void> {
    this.signal?.removeEventListener("abort", this.#cancel);
    this.#cancel();
    await this.#sending?.catch(() => {});
    await this.#multipart?.abort();
  }

  async #startPart(): Promise<void> {
    await this.#sending;
    this.#multipart ??= await Multipart.begin(this.bucket, this.key);
    this.#sending = this.#multipart.add(this.#drain(), this.#stop.signal);
    // The next part, or the commit, reports a failure.
    this.#sending.catch(() => {});
    [this.#filling, this.#spare] = [this.#spare, this.#filling];
  }

  #drain(): Uint8Array {
    const { bytes, sha256 } = this.#filling.drain();
    this.bucket.digests.set(bytes, sha256);
    return bytes;
  }
}

export async function openUpload(tree: Tree, path: string, options: WriteOptions): Promise<Upload> {
  const { offset = 0, exclusive = false, signal } = options;
  const old = await tree.findTarget(path, signal);
  if (old?.type === "directory") throw new StorageError("is-directory");
  if (old && exclusive) throw new StorageError("exists");
  if (offset === "end" ? old : offset > 0) {
    throw new StorageError("unsupported", { text: "S3 cannot append or resume an upload; send the whole file." });
  }
  // An append that makes the file must not replace one that has appeared meanwhile.
  return new ObjectUpload(tree.bucket, tree.key(path), exclusive || offset === "end", signal);
}
