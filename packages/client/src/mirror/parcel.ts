import type { Disk } from "./disk.js";
import type { Tree } from "./trees.js";

export const LARGEST_PARCEL = 128 * 1024;

/** A file that is to be copied. */
export interface Parcel {
  readonly path: string;
  readonly size: number | undefined;
  readonly modified: Date | undefined;
  /** That of the file that it replaces. */
  readonly mode?: number;
}

/** Which way parcels go, and how each ends: in one of the four calls, unless the whole mirror fails. */
export interface Consignment {
  readonly uploads: boolean;
  readonly disk: Disk;
  readonly here: Tree;
  readonly there: Tree;
  readonly signal: AbortSignal | undefined;
  delivered(parcel: Parcel, bytes: number): void;
  failed(parcel: Parcel, error: unknown): void;
  /** For one that needs an ordinary transfer, which streams, retries and resumes. */
  copyAlone(parcel: Parcel): void;
  /** For one that has been uploaded, and lacks only its time. */
  setTimeAlone(parcel: Parcel, bytes: number): void;
}
