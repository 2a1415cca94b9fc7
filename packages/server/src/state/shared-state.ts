/** A request for one slot under a limit. */
export interface Claim {
  readonly key: string;
  readonly limit: number;
}

export type Admission =
  | { readonly granted: true; release(): void }
  /** `key` names the limit that is reached. */
  | { readonly granted: false; readonly key: string };

export interface Ban {
  /** An IPv4 address, or an IPv6 /64. */
  readonly key: string;
  /** Milliseconds since 1970. */
  readonly until: number;
}

export interface Reservation {
  readonly bytes: number;
  release(): void;
}

/**
 * Everything that counts across connections, and so across workers and hosts. Times are in milliseconds.
 * What is held comes back when its holder dies, and releasing twice does no harm.
 */
export interface SharedState {
  /** Takes a slot under every claim's limit, or under none. */
  acquire(claims: readonly Claim[]): Promise<Admission>;

  /** Counts a failure. One that makes `failures` of them `within` that time bans the key, and gives `true`. */
  strike(
    key: string,
    policy: { readonly failures: number; readonly within: number; readonly duration: number },
  ): Promise<boolean>;
  /** A duration of 0 lifts the ban. Either way the key's failures are forgotten. */
  ban(key: string, duration: number): Promise<void>;
  isBanned(key: string): Promise<boolean>;
  bans(): Promise<Ban[]>;

  /** Books bytes that were moved against limits in bytes a second. Resolves to how long to pause. */
  pace(rates: readonly Claim[], bytes: number): Promise<number>;

  /**
   * Sets aside at least `least` bytes of a quota, and up to `most` while there is plenty.
   * `undefined` if they do not fit, or if the usage has not been set within the last five minutes.
   * If the holder of a `spent` reservation dies, its bytes are added to the usage, since they may have been stored.
   */
  reserve(quota: Claim, least: number, most: number, spent?: boolean): Promise<Reservation | undefined>;
  /** Adds to a usage, and notes bytes that were `freed`. Resolves to the sum of all additions so far, and to what is reserved. */
  addUsage(key: string, bytes: number, freed?: number): Promise<{ added: number; reserved: number }>;
  /**
   * Sets a usage to what was measured, plus whatever has been added since `addUsage` gave `added`.
   * A `partial` measurement lowers it by no more than what was freed since the last one.
   */
  setUsage(key: string, measured: number, added: number, partial?: boolean): Promise<void>;
}
