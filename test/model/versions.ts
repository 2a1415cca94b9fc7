// File contents as Latin-1 strings in which every byte names its version, so that a join of two always shows.
const VERSIONS = 85;
const SHADES = 3;
// The shades follow the offset in a cycle of prime length, so that bytes in the wrong place show as well.
const CYCLE = Array.from({ length: 251 }, (_, offset) => ((offset * offset + 7 * offset) % 251) % SHADES);

export const versionOf = (byte) => Math.floor((byte.charCodeAt(0) - 1) / SHADES);

/** `start`, and then the bytes of a version up to `length`. No version has a zero, which is what a hole reads as. */
export function extend(start, version, length) {
  const cycle = String.fromCharCode(...CYCLE.map((shade) => 1 + (version % VERSIONS) * SHADES + shade));
  return start + "".padEnd(length, cycle).slice(start.length);
}

/** For example `9 of v1 + 300 of v4`. */
export function describeContent(content) {
  if (!content) return content === undefined ? "missing" : "empty";
  const runs = [];
  for (const byte of content) {
    if (runs.at(-1)?.version !== versionOf(byte)) runs.push({ version: versionOf(byte), count: 0 });
    runs.at(-1).count++;
  }
  return runs.map(({ version, count }) => `${count} of ${version < 0 ? "zeros" : `v${version}`}`).join(" + ");
}
