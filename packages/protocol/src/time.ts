export const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

const HALF_A_YEAR = 180 * 24 * 3600_000;
const CLOCK_SKEW = 3600_000;
const EARLIEST = Date.UTC(1000, 0, 1);
const LATEST = Date.UTC(9999, 11, 30);

const twoDigits = (value: number) => (value < 10 ? `0${value}` : `${value}`);

// Filesystems accept times that four-digit years cannot show.
const showable = (time: number) => new Date(Math.min(Math.max(time || 0, EARLIEST), LATEST));

/** `YYYYMMDDHHMMSS` in UTC (RFC 3659, 2.3). */
export function formatTimeValue(time: number): string {
  const date = showable(time);
  const day = `${date.getUTCFullYear()}${twoDigits(date.getUTCMonth() + 1)}${twoDigits(date.getUTCDate())}`;
  return `${day}${twoDigits(date.getUTCHours())}${twoDigits(date.getUTCMinutes())}${twoDigits(date.getUTCSeconds())}`;
}

/** Milliseconds since 1970, or `undefined` for anything but a real date in that form, with an optional fraction. */
export function parseTimeValue(text: string): number | undefined {
  const match = /^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)(\.\d+)?$/.exec(text);
  if (!match) return undefined;
  const [, year, month, day, hour, minute, second, fraction = "0"] = match;
  const time = Date.parse(`${year}-${month}-${day}T${hour}:${minute}:${second}Z`);
  // Date.parse takes 30 February for a day in March.
  if (Number.isNaN(time) || !text.startsWith(formatTimeValue(time))) return undefined;
  return time + Math.min(999, Math.round(Number(fraction) * 1000));
}

/** The date column of `ls -l`: the time of day within the last half year, otherwise the year. */
export function formatListTime(time: number, now: number, local: boolean): string {
  const date = showable(time);
  if (local) date.setTime(date.getTime() - date.getTimezoneOffset() * 60_000);
  const day = `${MONTHS[date.getUTCMonth()]} ${twoDigits(date.getUTCDate())}`;
  if (time < now - HALF_A_YEAR || time > now + CLOCK_SKEW) return `${day}  ${date.getUTCFullYear()}`;
  return `${day} ${twoDigits(date.getUTCHours())}:${twoDigits(date.getUTCMinutes())}`;
}
