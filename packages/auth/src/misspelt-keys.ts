/** The same for keys that differ in case, separators, a plural, or swapped and doubled letters. */
const outline = (key: string) => [...new Set(key.toLowerCase().replace(/[^a-z]|s$/g, ""))].sort().join("");

/** Finds a key that seems to stand for a `known` one which is missing. Other unknown keys are their writer's business. */
export function misspeltKey(given: object, known: readonly string[]): { key: string; meant: string } | undefined {
  const missing = known.filter((name) => !(name in given));
  for (const [key, value] of Object.entries(given)) {
    const meant = missing.find((name) => outline(name) === outline(key));
    if (meant && value !== null && !known.includes(key)) return { key, meant };
  }
  return undefined;
}
