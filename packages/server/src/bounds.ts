/** The fixed bounds on what a client can make the server hold or compute. Each is far above what real clients need. */
export const BOUNDS = {
  /** Bytes in a command line. */
  lineLength: 8192,
  /** Characters in a virtual path. */
  pathLength: 4096,
  /** Names in a virtual path. */
  pathDepth: 256,
  /** Commands waiting for their turn. Beyond it the connection is not read. */
  queuedCommands: 128,
  /** Bytes of replies that the client has not read. Beyond it no command runs. */
  unreadReplies: 64 * 1024,
  /** Characters in a listing's pattern. */
  patternLength: 255,
  /** Lines in STAT's listing, which is a single reply. */
  statusLines: 10_000,
  /** Addresses whose failed logins, and whose bans, one host remembers. */
  watchedAddresses: 100_000,
  /** Bytes in a PROXY header. */
  proxyHeader: 4096,
  /** Milliseconds for a trusted proxy to send its header. */
  proxyHeaderTime: 5000,
} as const;
