// A stored format. A file that arrived unconfirmed has this many microseconds in its modification time. Unlike an
// attribute or a second file, that needs no native call, follows a rename, and is gone once anybody changes the file.
const MICROSECONDS = 1729;

/** Half a microsecond later, since the way to the disk may round down. */
export const markedTime = (now: number) => Math.floor((now - 2) / 1000) * 1000 + (MICROSECONDS + 0.5) / 1000;

export const isMarked = (modified: number) => Math.abs((modified % 1000) * 1000 - MICROSECONDS - 0.25) < 0.6;
