const SEED = Number(process.env.HAWSER_FUZZ_SEED ?? 1);
const SCALE = Number(process.env.HAWSER_FUZZ_RUNS ?? 1);
if (!Number.isInteger(SEED) || !(SCALE > 0)) throw new Error("HAWSER_FUZZ_SEED and HAWSER_FUZZ_RUNS take numbers.");

/** fast-check's parameters, for a property that by default runs `count` times. */
export const runs = (count) => ({ seed: SEED, numRuns: Math.ceil(count * SCALE) });

export const TIMEOUT = 30_000 * Math.max(1, SCALE);
