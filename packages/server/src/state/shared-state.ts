/** A wish for one place under a limit. */
export interface Claim {
  readonly key: string;
  readonly limit: number;
}

export type Admission =
  | { readonly granted: true; release(): void }
  /** `key` names the limit that is reached. */
  | { readonly granted: false; readonly key: string };

/** Everything that counts across connections, and so across workers and hosts. */
export interface SharedState {
  /** Takes a place under every claim's limit, or under none. Releasing twice does no harm. */
  acquire(claims: readonly Claim[]): Promise<Admission>;
}
