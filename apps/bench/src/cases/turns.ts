import type { Bench } from "../system/context.js";

/** A median, or why there is none. */
export type Outcome = number | Error;

/** One run, which gives a figure. The warm-up is told to check every byte. */
export type Contender = (verify: boolean) => Promise<number>;

export function median(figures: number[]): number {
  const sorted = figures.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return ((sorted[Math.floor(middle)] ?? NaN) + (sorted[Math.ceil(middle)] ?? NaN)) / 2;
}

/** Contenders alternate, so that a change in the machine's speed falls on all of them. One failure is final. */
export async function takeTurns(bench: Bench, contenders: Map<string, Contender>): Promise<Map<string, Outcome>> {
  const figures = new Map<string, number[] | Error>([...contenders.keys()].map((name) => [name, []]));
  for (let turn = 0; turn <= bench.runs; turn++) {
    for (const [name, contender] of contenders) {
      const own = figures.get(name);
      if (!Array.isArray(own)) continue;
      try {
        own.push(await contender(turn === 0));
      } catch (error) {
        figures.set(name, error as Error);
      }
    }
  }
  return new Map([...figures].map(([name, own]) => [name, own instanceof Error ? own : median(own.slice(1))]));
}

/** The median of one contender, whose failure is thrown. */
export async function repeat(bench: Bench, contender: Contender): Promise<number> {
  await contender(true);
  const figures = [];
  for (let turn = 0; turn < bench.runs; turn++) figures.push(await contender(false));
  return median(figures);
}
