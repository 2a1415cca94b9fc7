// Names for files that are not whole yet. Each says whose it is, so that what a killed process left can be told.
import { hostname } from "node:os";

const NAME = /^\.?(?:download|upload)-([\da-f]{8})-(\d{1,10})-[\da-f]{8}\.part$/;
/** The part of a download that may be continued: a digest of the file's name, and one of its version. */
const RESUMABLE = /^\.download-[\da-f]{12}-[\da-f]{12}\.part$/;
// Long enough for a server whose clock is in another zone, and whose listing gives only the day.
const ABANDONED_AFTER = 3 * 24 * 3600_000;

const eightDigits = (number: number) => (number >>> 0).toString(16).padStart(8, "0");

const thisHost = () => eightDigits(Buffer.from(hostname()).reduce((sum, byte) => Math.imul(sum, 31) + byte, 0));

const randomDigits = () => eightDigits(Math.random() * 2 ** 32);

/** Without the leading dot, which some servers refuse. */
export const temporaryName = (kind: "download" | "upload") =>
  `${kind}-${thisHost()}-${process.pid}-${randomDigits()}.part`;

/** For an old file while it is being replaced. It is an ordinary name, so that nothing sweeps it away. */
export const replacedName = () => `replaced-${randomDigits()}`;

export const isTemporaryName = (name: string) => NAME.test(name) || RESUMABLE.test(name);

export function writerIsDead(name: string): boolean {
  const [, host, pid] = NAME.exec(name) ?? [];
  if (host !== thisHost()) return false;
  try {
    return !process.kill(Number(pid), 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "ESRCH";
  }
}

export const isAbandoned = (name: string, modified: Date | undefined) =>
  writerIsDead(name) || (modified !== undefined && Date.now() - modified.getTime() > ABANDONED_AFTER);
