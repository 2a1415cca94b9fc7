import { FtpError, messageOf } from "../errors.js";
import type { Progress } from "../transfer/meter.js";

export interface MirrorAction {
  /** `skip` is for links and special files, which are not mirrored. `chmod` is for a file whose mode alone differs. */
  readonly action: "copy" | "mkdir" | "delete" | "skip" | "chmod";
  /** Relative to the two roots. */
  readonly path: string;
  readonly size?: number;
}

export interface MirrorOptions {
  /** Default 4. Fewer are used if the server allows no more. */
  readonly connections?: number;
  /** Remove from the target what the source lacks, once everything has been copied. */
  readonly delete?: boolean;
  /** Delete nothing, and fail, if more files and directories than this would be deleted. */
  readonly maxDelete?: number;
  /** Let a source without any file empty the target. */
  readonly allowEmpty?: boolean;
  /** Patterns, as in `.gitignore`, for what is neither copied nor deleted. */
  readonly exclude?: readonly string[];
  /** Patterns that bring back what `exclude` left out. Without `exclude`, only what they match is mirrored. */
  readonly include?: readonly string[];
  /** Local files with a pattern on each line. */
  readonly excludeFrom?: readonly string[];
  readonly includeFrom?: readonly string[];
  /** Compare files of the same size by their content, not their time. */
  readonly checksum?: boolean;
  /** Copy every file, changed or not. */
  readonly force?: boolean;
  /** Give files the source's mode. Default true; with `false`, a replaced file keeps its own. */
  readonly modes?: boolean;
  /** Upload to a temporary name, and rename. Default true. */
  readonly atomic?: boolean;
  /** Report the actions, and change nothing. */
  readonly dryRun?: boolean;
  /** Bytes a second, on each connection. */
  readonly rate?: number;
  /** Accepted, and without effect. */
  readonly blocking?: boolean;
  /** Called once each action is done. */
  readonly onAction?: (action: MirrorAction) => void;
  readonly onProgress?: (progress: Progress & { readonly path: string }) => void;
  /** Told where the server makes the mirror do with less, such as writing in place. */
  readonly onWarning?: (message: string) => void;
  readonly signal?: AbortSignal;
}

export interface MirrorResult {
  copied: number;
  unchanged: number;
  deleted: number;
  bytes: number;
}

/** Some paths failed. Everything else was copied. */
export class MirrorError extends FtpError {
  override name = "MirrorError";
  readonly failures: readonly { readonly path: string; readonly error: unknown }[];
  readonly result: MirrorResult;

  constructor(failures: MirrorError["failures"], result: MirrorResult) {
    const more = failures.length > 1 ? ` (and ${failures.length - 1} more failed)` : "";
    super(`Cannot mirror ${failures[0]?.path || "the directory"}: ${messageOf(failures[0]?.error)}${more}`, {
      code: "ERR_MIRROR",
    });
    this.failures = failures;
    this.result = result;
  }
}

/** A mistake here would change what is deleted, so none is passed over. */
export function checkOptions(options: MirrorOptions): void {
  const { connections = 4, maxDelete = Infinity } = options;
  if (!Number.isInteger(connections) || connections < 1) throw new RangeError("connections must be 1 or more.");
  if (typeof maxDelete !== "number" || !(maxDelete >= 0)) throw new RangeError("maxDelete must be 0 or more.");
  for (const key of ["exclude", "include", "excludeFrom", "includeFrom"] as const) {
    if (![options[key] ?? []].flat().every((text) => typeof text === "string")) {
      throw new TypeError(`${key} must be a list of strings.`);
    }
  }
}
