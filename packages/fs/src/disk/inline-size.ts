/** The bytes of a file up to this size travel with the call that opens or commits it. */
export const INLINE_SIZE = 64 * 1024;
