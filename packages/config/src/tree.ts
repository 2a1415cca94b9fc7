import { posix } from "node:path";
import type { S3Options } from "@hawser/fs-s3";

export type BucketSettings = Omit<S3Options, "credentials"> & {
  readonly credentials?: Extract<S3Options["credentials"], { accessKeyId: string }>;
};

/** It has exactly one of `folder`, `memory` and `s3`. */
export interface MountSettings {
  readonly path: string;
  readonly folder?: string;
  /** The size cap. */
  readonly memory?: number;
  readonly s3?: BucketSettings;
  readonly readOnly?: boolean;
}

/** Where a user's files are. Authenticators hand these keys on with the rest of the user. */
export interface Tree {
  readonly home?: string;
  readonly s3?: BucketSettings;
  readonly mounts?: readonly MountSettings[];
}

export const hasFiles = ({ home, s3, mounts = [] }: Tree) => Boolean(home ?? s3) || mounts.length > 0;

export const mountsMemory = (tree: Tree | undefined) =>
  tree?.mounts?.some(({ memory }) => memory !== undefined) ?? false;

/** The home too, as a mount at `/`. Each path is in its plain form. */
export function mountsOf({ home, s3, mounts = [] }: Tree): MountSettings[] {
  const others = mounts.map((mount) => ({ ...mount, path: posix.resolve("/", mount.path) }));
  return [...((home ?? s3) ? [{ path: "/", folder: home, s3 }] : []), ...others];
}
