/** Runs a call whose failure changes nothing for the caller, and then gives `undefined`. */
export function attempt<T>(call: () => T): T | undefined {
  try {
    return call();
  } catch {
    return undefined;
  }
}
