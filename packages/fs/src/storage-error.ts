export type StorageErrorKind =
  | "not-found"
  | "exists"
  | "denied"
  | "read-only"
  | "not-directory"
  | "is-directory"
  | "not-file"
  | "not-empty"
  | "bad-name"
  | "invalid-offset"
  | "no-space"
  | "too-large"
  | "unsupported"
  /** Worth trying again soon. */
  | "unavailable"
  | "failed";

/** A failure of a storage. Clients get a fixed text for its kind, or `text` if that is given; only the log gets `cause`. */
export class StorageError extends Error {
  override readonly name = "StorageError";
  readonly kind: StorageErrorKind;
  readonly text: string | undefined;

  constructor(kind: StorageErrorKind, { text, cause }: { text?: string; cause?: unknown } = {}) {
    super(text ?? kind, cause === undefined ? undefined : { cause });
    this.kind = kind;
    this.text = text;
  }
}

const KINDS: Readonly<Record<string, StorageErrorKind>> = {
  ENOENT: "not-found",
  ELOOP: "not-found",
  EEXIST: "exists",
  EACCES: "denied",
  EPERM: "denied",
  EROFS: "read-only",
  ENOTDIR: "not-directory",
  EISDIR: "is-directory",
  ENXIO: "not-file",
  ENOTEMPTY: "not-empty",
  ENAMETOOLONG: "bad-name",
  EILSEQ: "bad-name",
  EINVAL: "bad-name",
  ENOSPC: "no-space",
  EDQUOT: "no-space",
  EFBIG: "too-large",
  EXDEV: "unsupported",
  ENOTSUP: "unsupported",
  EAGAIN: "unavailable",
  EBUSY: "unavailable",
  ETXTBSY: "unavailable",
  EMFILE: "unavailable",
  ENFILE: "unavailable",
  ENOMEM: "unavailable",
  ETIMEDOUT: "unavailable",
};

export function codeOf(error: unknown): string | undefined {
  // Not `instanceof Error`, which is false for an error from another realm, such as Node's own under Jest.
  const code = (error as { code?: unknown } | null | undefined)?.code;
  return typeof code === "string" ? code : undefined;
}

/** Gives any error a kind, going by its `code` if it came from the operating system. */
export function toStorageError(error: unknown): StorageError {
  if (error instanceof StorageError) return error;
  const code = codeOf(error) ?? "";
  return new StorageError((Object.hasOwn(KINDS, code) && KINDS[code]) || "failed", { cause: error });
}
