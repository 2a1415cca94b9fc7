/** The fixed bounds on what a server can make the client hold. */
export const BOUNDS = {
  /** Bytes in a line of a reply or a listing. */
  lineLength: 64 * 1024,
  /** Characters in one reply. */
  replySize: 16 * 1024 * 1024,
  /** Replies that no command has asked for, and preliminary replies to one command. */
  strayReplies: 16,
  /** Bytes in one directory's listing. */
  listingSize: 256 * 1024 * 1024,
  /** Directories within each other, in a recursive operation. */
  depth: 256,
} as const;
