/** What has been learned of a server. It outlives a connection, and a mirror's connections share it. */
export interface Knowledge {
  /** FEAT's lines: each name in upper case, with the rest of its line. */
  features: ReadonlyMap<string, string>;
  /** Commands that failed, and for which there is another way. */
  readonly failed: Set<"EPSV" | "EPRT" | "MLSD" | "MLST" | "LIST -a" | "MFMT" | "MDTM time" | "SITE CHMOD">;
  /** Whether `LIST -a` has ever listed something, so that a refusal is no reason to go on without it. */
  listsAll?: boolean;
  /** Whether `LIST -a` shows the directory itself, so that an empty listing is a failure. */
  listsItself?: boolean;
  /** Whether it answers several commands in one write, in order. Unknown until a mirror has tried. */
  batches?: boolean;
  /** Whether it leaves a command unread until the transfer before it is over. Unknown until that has worked. */
  overlaps?: boolean;
  /** The TLS 1.3 group that it chose. Offering that first saves later handshakes a round trip. */
  tlsGroup?: string;
}

export const noKnowledge = (): Knowledge => ({ features: new Map(), failed: new Set() });
