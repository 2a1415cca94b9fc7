import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { Pace } from "./pace.js";

const REFILL = 128 * 1024;

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

function verdicts(downloads, turns) {
  const paces = Array.from({ length: downloads }, () => new Pace());
  return turns.map((milliseconds) => {
    vi.advanceTimersByTime(milliseconds);
    return paces.map((pace) => pace.isBriskAfter(REFILL))[0];
  });
}

test("a download leaves the event loop after three long turns in a row", () => {
  expect(verdicts(1, [40, 40, 1, 40, 40, 40])).toEqual([true, true, true, true, true, false]);
});

test("turns that are long because of many such downloads do not count", () => {
  expect(verdicts(300, [40, 40, 40, 40, 40])).toEqual([true, true, true, true, true]);
});
